// Package plain looks for a better reason for a no that is already known: fewer firings, a single line of
// play, tokens added at the start only, or a count.
//
// It only proposes formulas, and keeps one if it tells the pair apart and is less to read. Its work is
// counted and small, and it shows nothing to an observer.
package plain

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/traces"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Each technique may work as long as the verdict did, within these bounds.
const (
	leastWork budget.Work = 1 << 13 // well under a millisecond
	mostWork  budget.Work = 1 << 17
)

// finder keeps the plainest formula so far in its finding.
type finder struct {
	fast.Finding
	Formulas *formula.Table

	meter *budget.Meter
	scope equiv.Scope
	work  budget.Work // for each technique
	costs map[formula.Formula]cost
}

// Improve returns a no with a plainer formula, and reports whether it found one.
func Improve(formulas *formula.Table, no fast.Finding) (_ fast.Finding, improved bool) {
	f := finder{Finding: no, Formulas: formulas, meter: formulas.Net().Meter, costs: map[formula.Formula]cost{}}
	f.scope, f.work = equiv.ScopeOf(no.Relation, no.Depth), min(max(f.meter.Work(), leastWork), mostWork)
	f.count()
	for _, technique := range [...]func(){f.shallower, f.refusal, f.trim, f.trace} {
		if !f.plainEnough() {
			technique()
		}
	}
	return f.Finding, f.Formula != no.Formula
}

// plainEnough is true of a count or a witness, and of up to two firings after one context.
func (f *finder) plainEnough() bool {
	n := f.Formulas.Node(f.Formula)
	if n.Kind != formula.Fire {
		return !f.obscure(n)
	}
	return n.Depth <= 2 && !n.AddsLater && len(n.Then) <= 1
}

// offer takes g, or its negation, if that is a plainer reason.
func (f *finder) offer(g formula.Formula) bool {
	if !f.Formulas.Refutes(g, f.scope) || f.cost(g) >= f.cost(f.Formula) {
		return false
	}
	if f.Relation == proof.ResourceSimilarity && f.Formulas.Node(g).AddsLater {
		return false
	}
	if best := f.Formulas.Node(f.Formula); best.Kind == formula.Witnessed && f.Formulas.Node(g).Depth >= best.Depth {
		return false // a witness is quicker to verify, so it gives way only to fewer firings
	}
	g = f.Formulas.Separating(g, f.Pair[proof.Left], f.Pair[proof.Right])
	if g != formula.None {
		f.Formula = g
	}
	return g != formula.None
}

// shallower asks a new search about each depth in turn, since the first has settled on its own formula.
func (f *finder) shallower() {
	if f.Formulas.Weak() {
		return // it has no depths
	}
	defer unseen(f.meter)()
	f.meter.Try(2*f.work, func() {
		search := fast.New(f.Formulas.Net(), nil)
		scope := equiv.Scope{Whole: f.scope.Whole}
		for scope.Depth = 1; scope.Depth < f.Formulas.Node(f.Formula).Depth; scope.Depth++ {
			outcome := search.Solve(fast.Question{Pair: f.Pair, Scope: scope}, budget.Endless)
			if outcome.Verdict != proof.NotEquivalent {
				continue
			}
			g := f.Formulas.Import(search.Formulas, outcome.Formula)
			if g != formula.None && !f.offer(f.hoisted(g)) {
				f.offer(g)
			}
			return
		}
	})
}

// unseen keeps a search out of the statistics, which are those of the one that the observer saw, from now
// until its result is called.
func unseen(meter *budget.Meter) (end func()) {
	stats := meter.Stats
	return func() {
		stats.Memory = meter.Stats.Memory
		meter.Stats = stats
	}
}

// trace looks for a sequence of labels that only one side has, after the formula's first context.
func (f *finder) trace() {
	f.meter.Try(2*f.work, func() {
		context := f.Formulas.Node(f.Formula).Add
		pair := fast.Pair{budget.Must(f.Pair[proof.Left].Add(context)), budget.Must(f.Pair[proof.Right].Add(context))}
		trace, found := traces.New(f.Formulas.Net(), f.Formulas, pair).Shortest(f.work)
		if found {
			f.offer(f.Formulas.InContext(context, trace.Formula(f.Formulas)))
		}
	})
}
