package relate

import (
	"iter"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Similarity searches for a verdict on resource similarity. Its fields say how far it got.
type Similarity struct {
	NotBisimilar bool // the pair is not resource bisimilar, so a yes is out of reach
	Contexts     int  // how many have been tried
}

// Decide says yes from resource bisimilarity, and no with a context in which the two are not bisimilar.
// Each round doubles both the contexts and the work for each, so every context and depth gets its turn.
// For a pair that is similar but not resource bisimilar, it never returns.
func (sim *Similarity) Decide(s *fast.Search, pair fast.Pair) fast.Outcome {
	meter := s.Net().Meter
	more, stop := iter.Pull(contexts(s.Net().Net))
	defer stop()
	var open []petri.Multiset
	for fresh, slice := 1, s.FirstLimit(); ; fresh, slice = 2*fresh, min(2*slice, budget.Endless) {
		if !sim.NotBisimilar {
			q := fast.Question{Pair: pair, Scope: equiv.ResourceBisimilarity, Optional: true}
			outcome := s.Solve(q, slice*budget.Work(fresh))
			refuted := outcome.Verdict == proof.NotEquivalent
			// A formula that adds tokens only at the start refutes resource similarity too.
			if outcome.Verdict == proof.Equivalent || refuted && !s.Formulas.Node(outcome.Formula).AddsLater {
				return outcome
			}
			if refuted {
				sim.NotBisimilar = true
				open = append(hints(s.Formulas, outcome.Formula), open...)
			}
		}
		old := len(open)
		for range fresh {
			if context, ok := more(); ok {
				meter.Hold(48 + scratch.TermBytes*len(context))
				open = append(open, context)
			}
		}
		var undecided []petri.Multiset
		for i, context := range open {
			if i >= old {
				sim.Contexts++
			}
			added := fast.Pair{budget.Must(pair[proof.Left].Add(context)), budget.Must(pair[proof.Right].Add(context))}
			// Earlier contexts get more, so that a deep difference in a small context is not starved.
			q := fast.Question{Pair: added, Scope: equiv.Bisimilarity, Context: context, Optional: true}
			outcome := s.Solve(q, slice/budget.Work(min(i+1, 16)))
			switch outcome.Verdict {
			case proof.NotEquivalent:
				outcome.Formula = s.Formulas.InContext(context, outcome.Formula)
				return outcome
			case proof.Unknown:
				undecided = append(undecided, context)
			case proof.Equivalent:
			}
		}
		open = undecided
	}
}

// hints adds up the tokens that a refutation of resource bisimilarity supplies along its first few
// paths. Supplying them at the start often works as well.
func hints(formulas *formula.Table, f formula.Formula) []petri.Multiset {
	const maxHints, maxVisits = 8, 256
	type path struct {
		f     formula.Formula
		added petri.Multiset
	}
	var found []petri.Multiset
	for todo, visits := []path{{f, nil}}, 0; len(todo) > 0 && len(found) < maxHints && visits < maxVisits; visits++ {
		at := todo[len(todo)-1]
		n := formulas.Node(at.f)
		todo = todo[:len(todo)-1]
		at.added = budget.Must(at.added.Add(n.Add))
		if !n.AddsLater {
			if !slices.ContainsFunc(found, at.added.Equal) {
				found = append(found, at.added)
			}
			continue
		}
		for _, next := range n.Then {
			todo = append(todo, path{next, at.added})
		}
	}
	return found
}

// contexts yields every multiset over the places that some transition consumes, smallest first.
func contexts(net *petri.Net) iter.Seq[petri.Multiset] {
	var places []petri.Place
	for _, t := range net.Transitions {
		for _, in := range t.Pre {
			places = append(places, in.Place)
		}
	}
	slices.Sort(places)
	places = slices.Compact(places)
	return func(yield func(petri.Multiset) bool) {
		if !yield(nil) {
			return
		}
		// A token goes only on a place that is not after the first, so each multiset is made once.
		for queue := []petri.Multiset{nil}; len(queue) > 0; queue = queue[1:] {
			for _, p := range places {
				if len(queue[0]) > 0 && p > queue[0][0].Place {
					break
				}
				next := budget.Must(queue[0].Add(petri.Multiset{{Place: p, Count: 1}}))
				queue = append(queue, next)
				if !yield(next) {
					return
				}
			}
		}
	}
}
