package picture

import (
	"fmt"
	"slices"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/internal/wording"
)

// tableau is a drawing in progress.
type tableau struct {
	*Diagram
	speaker
	tree   *tree.Tree
	depth  *int64 // of the question
	drawn  map[*tree.Node]*box
	lemmas map[*tree.Node]int // numbered from 1 in the picture, since ids mean nothing to a reader
}

func drawTableau(d *Diagram, s speaker, final *tree.Tree, depth *int64) {
	t := tableau{d, s, final, depth, map[*tree.Node]*box{}, map[*tree.Node]int{}}
	d.explainSides(s)
	d.explain("EXPAND lists the attacks on a pair, each with the other side's answer, and the pair becomes a lemma. " +
		"REDUCE rewrites a side by a lemma. The proof is done when every branch ends in equal sides.")
	if final.AsPrinted() {
		d.explain("As in the paper, a pair is ordered, and a child has the attacker's result on its left.")
	}
	tops := final.Support()
	shown := choose(tops)
	for _, n := range shown {
		t.drawn[n] = t.node(n)
	}
	for _, n := range shown {
		t.branches(n)
	}
	needed := 0
	for _, top := range tops {
		needed += size(top)
	}
	if hidden := needed - len(shown); hidden > 0 {
		d.explain(fmt.Sprintf("Folded: %s of %s nodes are hidden.", wording.Number(hidden), wording.Number(needed)))
	}
	if unused := final.Len() - needed; unused > 0 {
		d.explain(fmt.Sprintf("Left out: %s of lemmas that the question does not rest on.",
			wording.Count(unused, "node")))
	}
}

func (t tableau) node(n *tree.Node) *box {
	b := box{lines: t.pair(n.Pair())}
	if question := n.Message.GetQuestion(); question != nil {
		heading := "question"
		if len(question.GetContext()) > 0 {
			heading += ", with " + t.Resource(question.GetContext()) + " added"
		}
		b.lines = append(wrap(quiet, heading, wrapColumns), b.lines...)
	} else if t.drawn[n.Parent()] == nil {
		b.lines = slices.Insert(b.lines, 0, say(quiet, "lemma"))
	}
	var outcome []line
	b.tone, outcome = t.outcome(n)
	b.lines = append(b.lines, outcome...)
	return t.add(b)
}

func (t tableau) outcome(n *tree.Node) (tone, []line) {
	switch {
	case n.Refutation.GetUnanswered() != nil:
		m := moveOn(n, n.Refutation.GetUnanswered())
		return failure, append(t.attack(m), t.cannotAnswer(m)...)
	case n.Refutation != nil:
		return failure, []line{say(failure, "✗ not equivalent")}
	case n.Identity:
		return success, []line{say(success, "✓ equal sides")}
	case n.Expansion != nil:
		t.lemmas[n] = len(t.lemmas) + 1
		return rule, expansion(n, t.lemmas[n])
	case !n.Leaf():
		return plain, nil
	case t.outOfDepth(n):
		return success, []line{say(success, "✓ depth reached")}
	}
	return plain, []line{say(quiet, "still open")}
}

func moveOn(n *tree.Node, a *pb.Attack) move {
	return move{n.Side(a.GetSide()), a.GetContext(), a.GetLabel(), []string{a.GetTransition()}}
}

func expansion(n *tree.Node, number int) []line {
	lines := []line{say(rule, fmt.Sprintf("EXPAND: lemma %d", number))}
	for _, condition := range phrase.Conditions(n.Expansion) {
		lines = append(lines, say(quiet, condition))
	}
	if n.Leaf() {
		lines = append(lines, say(quiet, "no attack to show"))
	}
	return lines
}

// outOfDepth reports whether a leaf comes after the last firing that was asked about.
func (t tableau) outOfDepth(n *tree.Node) bool {
	for n.Message.GetReduction() != nil {
		n = n.Parent()
	}
	if n.Parent() == nil {
		return t.depth != nil && *t.depth == 0
	}
	return n.Parent().Expansion.GetDepth() == 1
}

func (t tableau) branches(n *tree.Node) {
	hidden := 0
	for child := range n.Children() {
		switch attack := child.Message.GetAttack(); {
		case t.drawn[child] == nil:
			hidden += size(child)
		case attack != nil:
			answer, _ := phrase.Answer(attack)
			lines := t.exchange(moveOn(n, attack), answer)
			if child.Crossed() {
				lines = append(lines, say(quiet, phrase.Crossed))
			}
			t.join(arrow{from: t.drawn[n], to: t.drawn[child], lines: lines})
		default:
			t.join(arrow{from: t.drawn[n], to: t.drawn[child], tone: rule, lines: t.reduction(child),
				uses: t.drawn[t.tree.Lemma(child)]})
		}
	}
	if hidden > 0 {
		t.fold(t.drawn[n], wording.Count(hidden, "node")+" hidden")
	}
}

func (t tableau) reduction(n *tree.Node) []line {
	reduction, used := n.Message.GetReduction(), t.tree.Lemma(n)
	by := " by a hidden lemma"
	if number, ok := t.lemmas[used]; ok {
		by = fmt.Sprintf(" by lemma %d", number)
	}
	lines := []line{
		{{"REDUCE ", rule}, t.side(n.Parent().Side(reduction.GetSide())), {by + phrase.Times(reduction), rule}},
	}
	if used == nil {
		return lines
	}
	from, to := direction(n, used)
	return append(lines, wrap(plain, t.Pair(from, to).Join("→"), wrapColumns)...)
}

// direction finds which way a lemma was applied, from what it did to one place where its sides differ.
func direction(result, used *tree.Node) (from, to phrase.Tokens) {
	from, to = used.Message.GetLeft(), used.Message.GetRight()
	before, after := result.Parent().Message.GetLeft(), result.Message.GetLeft()
	if result.Message.GetReduction().GetSide() == pb.Side_SIDE_RIGHT {
		before, after = result.Parent().Message.GetRight(), result.Message.GetRight()
	}
	for place, count := range from {
		if count > to[place] && after[place] < before[place] {
			return from, to
		}
	}
	return to, from
}
