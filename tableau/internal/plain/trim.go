package plain

// A search's formula has all that the search needed on its way, and most of that is beside the point.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
)

// trim leaves out one thing at a time, for as long as the formula still tells the pair apart.
func (f *finder) trim() {
	// Some variants are very slow to evaluate, and must not take the turn of the others.
	try := func(g formula.Formula) (taken bool) {
		f.meter.Try(f.work/4, func() { taken = f.offer(g) })
		return taken
	}
	f.meter.Try(2*f.work, func() {
		for try(f.hoisted(f.Formula)) || f.variants(f.Formula, try) {
			f.meter.Charge(1)
		}
	})
}

// variants tries what g becomes without a round, a case or a place of a context, until one is taken. The
// cuts near the start come first, since they save most.
func (f *finder) variants(g formula.Formula, try func(formula.Formula) bool) bool {
	n := f.Formulas.Node(g)
	if n.Kind != formula.Fire {
		return false
	}
	f.meter.Charge(1)
	with := func(add petri.Multiset, then ...formula.Formula) bool {
		f.meter.Charge(8 + len(then) + len(add))
		return try(f.Formulas.Fire(add, n.Label, then).NotIf(g.Negated()))
	}
	if len(n.Then) > 0 && with(n.Add) {
		return true
	}
	for i, part := range n.Then {
		if try(part.NotIf(g.Negated())) || len(n.Then) > 1 && with(n.Add, part) {
			return true
		}
		if len(n.Then) > 2 && with(n.Add, slices.Concat(n.Then[:i], n.Then[i+1:])...) {
			return true
		}
	}
	for i := range n.Add {
		if with(slices.Concat(n.Add[:i], n.Add[i+1:]), n.Then...) {
			return true
		}
	}
	for i, part := range n.Then {
		inPlace := func(variant formula.Formula) bool {
			return with(n.Add, slices.Concat(n.Then[:i], []formula.Formula{variant}, n.Then[i+1:])...)
		}
		if f.variants(part, inPlace) {
			return true
		}
	}
	return false
}

// hoisted returns g with all its tokens added at the start: on each place, the most that any line of play adds.
func (f *finder) hoisted(g formula.Formula) formula.Formula {
	type split struct {
		context petri.Multiset
		bare    formula.Formula
	}
	known := map[formula.Formula]split{}
	var strip func(g formula.Formula) split
	strip = func(g formula.Formula) split {
		n := f.Formulas.Node(g)
		if !n.Adds() || n.Kind != formula.Fire {
			return split{bare: g}
		}
		if s, ok := known[g]; ok {
			return s
		}
		f.meter.Charge(8)
		var later petri.Multiset
		var then []formula.Formula
		for _, part := range n.Then {
			s := strip(part)
			f.meter.Charge(2 + len(s.context))
			later = budget.Must(later.Add(s.context.Sub(later)))
			then = append(then, s.bare)
		}
		slices.Sort(then)
		bare := f.Formulas.Fire(nil, n.Label, slices.Compact(then)).NotIf(g.Negated())
		known[g] = split{budget.Must(n.Add.Add(later)), bare}
		return known[g]
	}
	s := strip(g)
	return f.Formulas.InContext(s.context, s.bare)
}
