package tableau_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

type treeNode struct {
	pair       [2]petri.Multiset
	parent     *treeNode
	children   []*treeNode
	expansion  *event.Expand
	attack     *event.Attack
	rule       *treeNode
	id         event.NodeID
	successful bool
}

// referee folds events into a forest, and refuses any step that the rules do not allow.
type referee struct {
	t        *testing.T
	net      *petri.Net
	paper    bool // hold the search to section 4 of the paper
	nodes    map[event.NodeID]*treeNode
	last     event.NodeID
	question *treeNode
	seen     tally
}

func (r *referee) Observe(e event.Event) {
	r.seen[reflect.TypeOf(e).Name()]++
	if err := r.fold(e); err != nil {
		r.t.Fatalf("%T%+v: %v", e, e, err)
	}
}

func (r *referee) fold(e event.Event) error {
	switch e := e.(type) {
	case event.Open:
		if n := r.add(e.Node); e.Question {
			r.question = n
		}
		return require(e.Node.Parent == 0 && (e.Question || !r.paper), "a root is the question or a guess")
	case event.Stage:
		r.net = e.Net
	case event.Expand:
		return r.expand(e)
	case event.Answer:
		return r.answer(e)
	case event.Reduce:
		return r.reduce(e)
	case event.Identity:
		n := r.get(e.Node)
		n.successful = true
		return require(n.pair[0].Equal(n.pair[1]) && len(n.children) == 0, "an identity is a leaf with equal sides")
	case event.Refute:
		n := r.get(e.Node)
		if a := e.Unanswered; a != nil {
			return require(a.Context.Equal(r.net.Transitions[a.Transition].Pre.Sub(n.pair[a.Side])) &&
				r.children(n, *a) == nil, "the attack has no answer")
		}
	case event.Withdraw:
		r.remove(r.unlink(r.get(e.Node)))
	case event.Detach:
		n := r.unlink(r.get(e.Node))
		n.attack, n.rule = nil, nil
		return require(n.expansion != nil && !r.paper, "only a lemma is detached")
	}
	return nil
}

func require(ok bool, rule string) error {
	if ok {
		return nil
	}
	return errors.New("broken rule: " + rule)
}

func (r *referee) get(id event.NodeID) *treeNode {
	if r.nodes[id] == nil {
		r.t.Fatalf("node %d is not in the tree", id)
	}
	return r.nodes[id]
}

func (r *referee) add(shown event.Node) *treeNode {
	if shown.ID <= r.last {
		r.t.Fatalf("node %d comes after node %d", shown.ID, r.last)
	}
	n := &treeNode{id: shown.ID, pair: [2]petri.Multiset{shown.Left, shown.Right}}
	if r.nodes[n.id], r.last = n, n.id; shown.Parent != 0 {
		n.parent = r.get(shown.Parent)
		n.parent.children = append(n.parent.children, n)
	}
	return n
}

func (r *referee) unlink(n *treeNode) *treeNode {
	if n.parent != nil {
		n.parent.children = slices.DeleteFunc(n.parent.children, func(c *treeNode) bool { return c == n })
	}
	n.parent = nil
	return n
}

func (r *referee) remove(n *treeNode) {
	delete(r.nodes, n.id)
	for _, c := range n.children {
		r.remove(c)
	}
}

// children is the paper's next_t, by answering transition.
func (r *referee) children(n *treeNode, a event.Attack) map[petri.Transition][2]petri.Multiset {
	var next map[petri.Transition][2]petri.Multiset
	from, _ := n.pair[a.Side].Add(a.Context)
	other, _ := n.pair[a.Side.Other()].Add(a.Context)
	attack := r.net.Transitions[a.Transition]
	attacked, err := attack.Fire(from)
	for u, answer := range r.net.Transitions {
		if answered, disabled := answer.Fire(other); err == nil && disabled == nil && answer.Label == attack.Label {
			if next == nil {
				next = map[petri.Transition][2]petri.Multiset{}
			}
			next[petri.Transition(u)] = [2]petri.Multiset{attacked, answered}
		}
	}
	return next
}

func fitting(n *treeNode) (ancestors []*treeNode) {
	for a := n.parent; a != nil; a = a.parent {
		if n.pair[0].Covers(a.pair[0]) && n.pair[1].Covers(a.pair[1]) {
			ancestors = append(ancestors, a)
		}
	}
	return ancestors
}

func (r *referee) expand(e event.Expand) error {
	n := r.get(e.Node)
	err := require(n.expansion == nil && len(n.children) == 0 &&
		!n.pair[0].Equal(n.pair[1]), "EXPAND takes a leaf with different sides")
	n.expansion = &e
	for _, child := range e.Children {
		err = errors.Join(err, r.answer(child))
	}
	if r.paper {
		err = errors.Join(err, require(fitting(n) == nil, "REDUCE goes first"),
			require(len(n.children) == 2*len(r.net.Transitions), "a child for each transition and side"))
	}
	return err
}

func (r *referee) answer(e event.Answer) error {
	n := r.add(e.Node)
	if n.parent.expansion == nil {
		return errors.New("the parent is not expanded")
	}
	repeated := slices.ContainsFunc(n.parent.children, func(c *treeNode) bool {
		return c.attack != nil && c.attack.Side == e.Attack.Side && c.attack.Transition == e.Attack.Transition
	})
	n.attack = &e.Attack
	want, ok := r.children(n.parent, e.Attack)[e.Answer]
	if e.Weak {
		want, ok = r.weakChild(n.parent, e)
	}
	return errors.Join(
		require(!repeated, "one answer for each attack"),
		require(e.Attack.Context.Equal(r.net.Transitions[e.Attack.Transition].Pre.Sub(n.parent.pair[e.Attack.Side])),
			"the context is pre(t) - r"),
		require(!n.parent.expansion.Whole || e.Attack.Context == nil, "whole markings take no context"),
		require(ok && want[0].Equal(n.pair[0]) && want[1].Equal(n.pair[1]), "the child is in next_t"))
}

// weakChild replays a weak answer.
func (r *referee) weakChild(n *treeNode, e event.Answer) (child [2]petri.Multiset, ok bool) {
	r.seen[[]string{"no firing", "one firing", "several firings"}[min(len(e.Sequence), 2)]]++
	attack := r.net.Transitions[e.Attack.Transition]
	from, _ := n.pair[e.Attack.Side].Add(e.Attack.Context)
	child[1], _ = n.pair[e.Attack.Side.Other()].Add(e.Attack.Context)
	child[0], _ = attack.Fire(from)
	shown := petri.Tau
	for _, t := range e.Sequence {
		var err error
		child[1], err = r.net.Transitions[t].Fire(child[1])
		label := r.net.Transitions[t].Label
		if err != nil || label != petri.Tau && shown != petri.Tau {
			return child, false
		}
		if label != petri.Tau {
			shown = label
		}
	}
	return child, shown == attack.Label
}

func (r *referee) reduce(e event.Reduce) error {
	n := r.add(e.Node)
	leaf, rule, larger := n.parent, r.get(e.Rule), proof.Left
	if n.rule = rule; rule.pair[0].Compare(rule.pair[1]) < 0 {
		larger = proof.Right
	}
	want, err := leaf.pair[e.Side].Replace(rule.pair[larger], rule.pair[larger.Other()], e.Times)
	err = errors.Join(err,
		require(len(leaf.children) == 1 && leaf.expansion == nil, "REDUCE gives a leaf one child"),
		require(rule.expansion != nil && (!rule.expansion.Whole || leaf.pair[e.Side].Equal(rule.pair[larger])),
			"the rule is an expanded pair that fits"),
		require(e.Times > 0 && want.Equal(n.pair[e.Side]) &&
			leaf.pair[e.Side.Other()].Equal(n.pair[e.Side.Other()]), "the larger side is replaced by the smaller"))
	if r.paper {
		err = errors.Join(err,
			require(slices.Contains(fitting(leaf), rule) && e.Side == larger &&
				e.Times == 1, "an ancestor below the leaf, applied once"),
			require(!leaf.pair[0].Equal(leaf.pair[1]), "an identity stays a leaf"))
	}
	return err
}

// proves checks that what the question rests on is a successful tableau.
func (r *referee) proves() error {
	todo, met := []*treeNode{r.question}, map[*treeNode]bool{}
	for ; len(todo) > 0; todo = todo[1:] {
		n := todo[0]
		if n == nil || met[n] {
			continue
		}
		met[n], todo = true, append(append(todo, n.rule), n.children...)
		if r.nodes[n.id] != n || n.expansion == nil && len(n.children) == 0 && !n.successful {
			return fmt.Errorf("node %d is gone, or is an unsuccessful leaf", n.id)
		}
		if n.expansion != nil && len(n.children) != r.attacks(n) {
			return fmt.Errorf("node %d has %d children for %d attacks", n.id, len(n.children), r.attacks(n))
		}
	}
	return nil
}

func (r *referee) attacks(n *treeNode) (count int) {
	for _, t := range r.net.Transitions {
		for i, side := range n.pair {
			taken := t.Pre.Sub(t.Pre.Sub(side))
			harmless := n.pair[1-i].Covers(taken) && t.Post.Covers(taken)
			if r.paper || n.expansion.Whole && side.Covers(t.Pre) || !n.expansion.Whole && !harmless {
				count++
			}
		}
	}
	return count
}

func watch(t *testing.T, net *petri.Net, q tableau.Question, limit int64, seen tally) {
	t.Helper()
	r := &referee{t: t, net: net, paper: q.Strategy == tableau.Paper, nodes: map[event.NodeID]*treeNode{}, seen: seen}
	options := nodes(limit)
	unwatched := check(t, net, q, options)
	options.Observer = r
	watched := check(t, net, q, options)
	watched.Statistics.Elapsed = unwatched.Statistics.Elapsed
	if !reflect.DeepEqual(watched, unwatched) {
		t.Errorf("watching changed the result from %+v to %+v", unwatched, watched)
	}
	if watched.Verdict == proof.Equivalent && q.Depth == nil {
		if err := r.proves(); err != nil {
			t.Error(err)
		}
	}
}

func TestPaperEventsFollowThePrintedRules(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 400, func(_ *rand.Rand, c families.Case) {
		watch(t, c.Net, tableau.Question{Left: c.Left, Right: c.Right, Strategy: tableau.Paper}, 1000, seen)
	})
	seen.atLeast(t, 100, "Open", "Expand", "Answer", "Reduce", "Identity", "Refute", "Withdraw")
}

func TestFastEventsFoldIntoALegalTableau(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 1200, func(r *rand.Rand, c families.Case) {
		q := about(c)
		if q.Relation = proof.Relation(r.IntN(3)); q.Relation != proof.ResourceSimilarity && r.IntN(4) == 0 {
			q.Depth = depth(r.IntN(6))
		}
		watch(t, c.Net, q, 5000, seen)
	})
	for _, family := range families.All {
		for seed := range uint64(2) {
			c := family.Make(families.Rand(seed), family.Sizes[1], seed == 0)
			watch(t, c.Net, about(c), 30_000, seen)
		}
	}
	seen.atLeast(t, 5, "Open", "Expand", "Answer", "Reduce", "Identity", "Refute", "Withdraw", "Detach", "Restart")
}

// These calls put many questions to one search, and go on with it after a budget has stopped it once.
func TestEventsStayLegalWhereverABudgetEnds(t *testing.T) {
	seen := tally{}
	cases := []families.Case{
		families.Twins(families.Rand(3), 6, true), families.Twins(families.Rand(4), 4, false),
		families.Countdown(families.Rand(1), 3, false), families.Bundles(families.Rand(1), 3, true),
	}
	for _, c := range cases {
		p := prepare(t, c.Net)
		for step := range int64(150) {
			for _, limits := range []tableau.Budget{{Nodes: 1 + step}, {Memory: proof.Bytes(1 + 700*step)}} {
				watched := func() tableau.Options {
					r := &referee{t: t, net: c.Net, nodes: map[event.NodeID]*treeNode{}, seen: seen}
					return tableau.Options{Budget: limits, Observer: r}
				}
				laws, errBasis := p.Basis(t.Context(), tableau.BasisQuestion{MaxSize: 2}, watched())
				smaller, errSimplify := p.Simplify(t.Context(), tableau.SimplifyQuestion{MaxSize: 2}, watched())
				level, errLevel := p.Level(t.Context(), tableau.LevelQuestion{Left: c.Left, Right: c.Right}, watched())
				if err := errors.Join(errBasis, errSimplify, errLevel); err != nil {
					t.Fatalf("with %+v: %v", limits, err)
				}
				seen["basis: "+laws.Reason.String()]++
				seen["simplify: "+smaller.Reason.String()]++
				seen["level: "+level.Reason.String()]++
			}
		}
	}
	for _, call := range []string{"basis: ", "simplify: ", "level: "} {
		seen.atLeast(t, 50, call+tableau.OutOfNodes.String(), call+tableau.OutOfMemory.String())
	}
}
