package fast

// The tracer shows the search as a forest. A lemma hangs where it was first needed, for as long as
// that goal keeps its answer, and is a root otherwise. Nodes are counted whether or not anyone
// listens, so that a budget means the same either way; their pairs are built only for a listener.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

type shownGoal struct {
	top   event.NodeID // the highest node that goes when the goal is reopened
	below *lemma       // the lemma at the foot of its chain of reductions, if any
}

type shownLemma struct {
	node   event.NodeID
	above  *goal      // the goal that it hangs from, if any
	larger proof.Side // the side of the node that has the lemma's left side
}

type tracer struct {
	net        *netindex.Index
	observer   event.Observer
	question   event.Node // its id is zero while it is not in the forest
	nodeOf     func(rewrite.Step) event.NodeID
	sequenceOf func(*child) []petri.Transition // set in a weak search
}

func (t *tracer) openQuestion(q Question) {
	t.question = event.Node{ID: t.net.Meter.Node(), Left: q.Pair[proof.Left], Right: q.Pair[proof.Right]}
	if t.observer != nil {
		t.observer.Observe(event.Open{Node: t.question, Question: !q.Auxiliary, Context: q.Context})
	}
}

func (t *tracer) closeQuestion() {
	if t.question.ID != 0 {
		t.withdraw(t.question.ID)
	}
}

func (t *tracer) withdraw(node event.NodeID) {
	if node == t.question.ID {
		t.question.ID = 0
	}
	if t.observer != nil {
		t.observer.Observe(event.Withdraw{Node: node})
	}
}

func (t *tracer) restart(q Question, plan string) {
	if t.observer != nil {
		t.observer.Observe(event.Restart{Plan: plan})
	}
	if t.question.ID == 0 {
		t.openQuestion(q)
	}
}

// answer shows a child before any reduction. The question is its own child.
func (t *tracer) answer(g *goal, c *child) event.Node {
	if g.owner == nil {
		return t.question
	}
	node := event.Node{ID: t.net.Meter.Node(), Parent: g.owner.shown.node}
	if t.observer != nil {
		node.Left, node.Right = slices.Clone(c.sides[attacker].start), slices.Clone(c.sides[defender].start)
		context := t.net.Pre(g.attack).Sub(g.owner.pair()[g.side])
		attack := event.Attack{Side: g.side, Transition: g.attack, Context: context}
		if g.owner.shown.larger == proof.Right {
			attack.Side = g.side.Other()
		}
		answer := event.Answer{Node: node, Attack: attack, Answer: c.answer}
		if t.sequenceOf != nil {
			answer.Answer, answer.Weak, answer.Sequence = 0, true, t.sequenceOf(c)
		}
		t.observer.Observe(answer)
	}
	return node
}

// reductions shows a child and its rewriting, and returns the last node.
func (t *tracer) reductions(g *goal, c *child) event.NodeID {
	node := t.answer(g, c)
	if g.owner != nil {
		g.shown.top = node.ID
	}
	for side, chain := range c.sides {
		for _, step := range chain.steps {
			node.ID, node.Parent = t.net.Meter.Node(), node.ID
			t.net.Meter.Stats.Reductions++
			if g.shown.top == 0 {
				g.shown.top = node.ID
			}
			if t.observer != nil {
				m := [...]*petri.Multiset{&node.Left, &node.Right}[side]
				*m = budget.Must(m.Replace(step.Equation.From, step.Equation.To, step.Times))
				used := t.nodeOf(step)
				t.observer.Observe(event.Reduce{Node: node, Rule: used, Side: proof.Side(side), Times: step.Times})
			}
		}
	}
	return node.ID
}

// close shows a child whose steps make its sides meet, unless no depth is asked of it.
func (t *tracer) close(g *goal, c *child) {
	last := t.reductions(g, c)
	if t.observer != nil && (c.scope.Depth > 0 || c.joined()) {
		t.observer.Observe(event.Identity{Node: last})
	}
}

// expandChild shows a child whose normal form has become a lemma.
func (t *tracer) expandChild(g *goal, c *child, l *lemma, larger proof.Side) {
	l.shown = shownLemma{node: t.reductions(g, c), above: g, larger: larger}
	g.shown.below = l
	if g.shown.top == 0 {
		g.shown.top = l.shown.node
	}
	t.expand(l)
}

func (t *tracer) guess(l *lemma) {
	l.shown = shownLemma{node: t.net.Meter.Node()}
	if t.observer != nil {
		t.observer.Observe(event.Open{Node: event.Node{ID: l.shown.node, Left: l.From, Right: l.To}})
	}
	t.expand(l)
}

func (t *tracer) expand(l *lemma) {
	if t.observer != nil {
		t.observer.Observe(event.Expand{Node: l.shown.node, Whole: l.Whole, Depth: l.Limit()})
	}
}

func (t *tracer) loseAnswer(g *goal, c *child, formulas *formula.Table, f formula.Formula) {
	node := t.answer(g, c)
	t.refute(node, formulas, f)
	t.withdraw(node.ID)
}

func (t *tracer) refuteLemma(l *lemma) {
	if t.observer != nil {
		t.observer.Observe(event.Refute{Node: l.shown.node})
	}
}

// refute names the attack if f says no more than that a label is enabled on one side only.
func (t *tracer) refute(node event.Node, formulas *formula.Table, f formula.Formula) {
	if t.observer == nil {
		return
	}
	e := event.Refute{Node: node.ID}
	if n := formulas.Node(f); n.Kind == formula.Fire && len(n.Then) == 0 {
		side, m := proof.Left, node.Left
		if f.Negated() {
			side, m = proof.Right, node.Right
		}
		if u, ok := t.net.Witness(budget.Must(m.Add(n.Add)), n.Label); ok {
			e.Unanswered = &event.Attack{Side: side, Transition: u, Context: t.net.Pre(u).Sub(m)}
		}
	}
	t.observer.Observe(e)
}

// keepLemmaBelow saves a live lemma from the withdrawal of the goal that it hangs from.
func (t *tracer) keepLemmaBelow(g *goal) {
	l := g.shown.below
	if l == nil || l.status == dropped {
		return
	}
	if l.shown.node == t.question.ID {
		t.question.ID = 0
	}
	if l.shown.node == g.shown.top {
		g.shown.top = 0
	}
	g.shown.below, l.shown.above = nil, nil
	if t.observer != nil {
		t.observer.Observe(event.Detach{Node: l.shown.node})
	}
}

func (t *tracer) withdrawAnswer(g *goal) {
	t.keepLemmaBelow(g)
	if g.shown.top != 0 {
		t.withdraw(g.shown.top)
	}
	g.shown = shownGoal{}
}

// withdrawLemmas removes the dropped lemmas that are roots. The others go with the goals above them.
func (t *tracer) withdrawLemmas(gone []*lemma) {
	for _, l := range gone {
		if l.shown.above == nil {
			t.withdraw(l.shown.node)
		}
	}
}
