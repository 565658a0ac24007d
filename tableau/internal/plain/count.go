package plain

// When a long attack plays one label all along, the sides usually differ in how often they can afford it.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// count compares the longest runs of the attack's one label: in the attack's own context and, if it adds
// tokens at all, in those that let a side spend all that it has.
func (f *finder) count() {
	n := f.Formulas.Node(f.Formula)
	label, monotonous := f.repeated(n)
	if f.Formulas.Weak() || !monotonous {
		return
	}
	// A count goes through many markings, but no other reason is as good, so it gets the most work.
	compare := func(context func() petri.Multiset, poorer proof.Side) (taken bool) {
		f.meter.Try(min(6*f.work, mostWork), func() {
			// The side that is measured in full should be the one with the shorter run.
			taken = f.offer(f.Formulas.Counting(formula.Run, label, context(), f.Pair[poorer], f.Pair[poorer.Other()]))
		})
		return taken
	}
	richer := proof.Left
	if f.Formula.Negated() {
		richer = proof.Right
	}
	own := func() petri.Multiset { return n.Add }
	if n.Kind == formula.Fire && !n.AddsLater && compare(own, richer.Other()) || !n.Adds() {
		return
	}
	for _, side := range [...]proof.Side{richer, richer.Other()} {
		if compare(func() petri.Multiset { return f.spending(f.Pair[side], label) }, side.Other()) {
			return
		}
	}
}

// repeated returns the label of a long run with which some line of play from n begins.
func (f *finder) repeated(n *formula.Node) (label netindex.Label, found bool) {
	const long, countable = 4, 32
	if n.Kind == formula.Witnessed {
		// Its firings may have been chosen with more tokens added than a count needs.
		net, phases := f.Formulas.Net(), n.Witness.Phases
		if len(phases) != 1 || len(n.Add) == 0 || n.Witness.Refusal != nil || n.Depth > countable {
			return 0, false
		}
		label = net.Label(phases[0].Firings[0].Transition)
		other := func(firing formula.Firing) bool { return net.Label(firing.Transition) != label }
		return label, !slices.ContainsFunc(phases[0].Firings, other)
	}
	label = n.Label
	for range long - 1 {
		if len(n.Then) == 0 {
			return 0, false
		}
		n = f.Formulas.Node(slices.MaxFunc(n.Then, func(g, h formula.Formula) int {
			return cmp.Compare(f.Formulas.Node(g).Depth, f.Formulas.Node(h).Depth)
		}))
		if n.Kind != formula.Fire || n.Label != label {
			return 0, false
		}
	}
	return label, true
}

// spending returns a small context in which firings of a label can use up all of m that they take. It
// picks each firing greedily: the one that lacks least, and then the one that takes most.
func (f *finder) spending(m petri.Multiset, label netindex.Label) (context petri.Multiset) {
	const longest = 100 // a label that gives tokens back may never spend them
	net := f.Formulas.Net()
	for range longest {
		var useful []petri.Transition
		for _, term := range m {
			f.meter.Charge(1 + 4*len(net.Consumers(term.Place)))
			for _, t := range net.Consumers(term.Place) {
				if net.Label(t) == label && net.Effect(t, term.Place) < 0 {
					useful = append(useful, t)
				}
			}
		}
		if len(useful) == 0 {
			break
		}
		t := slices.MinFunc(useful, func(t, u petri.Transition) int {
			return cmp.Or(
				cmp.Compare(net.Pre(t).Sub(m).Size(), net.Pre(u).Sub(m).Size()),
				cmp.Compare(net.Pre(u).Size(), net.Pre(t).Size()))
		})
		context = budget.Must(context.Add(net.Pre(t).Sub(m)))
		m = budget.Must(m.Sub(net.Pre(t)).Add(net.Post(t)))
	}
	return context
}
