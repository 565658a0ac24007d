// Package relate answers questions about depths, levels and the two undecidable relations, by putting
// a series of questions to one fast search.
package relate

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/basis"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Decide answers in a scope, or gives up after about that much work.
//
// A yes in a finer scope is a yes, and often has a much smaller proof: a cycle needs one lemma
// with no depth, but one for each depth. So the finer scopes take turns with the one that was asked about.
func Decide(s *fast.Search, pair fast.Pair, scope equiv.Scope, limit budget.Work) fast.Outcome {
	scopes := []equiv.Scope{equiv.ResourceBisimilarity}
	noDepth, inContext := equiv.Scope{Depth: equiv.Unlimited, Whole: scope.Whole}, equiv.Scope{Depth: scope.Depth}
	for _, finer := range []equiv.Scope{noDepth, inContext, scope} {
		if !slices.Contains(scopes, finer) {
			scopes = append(scopes, finer)
		}
	}
	meter, slice := s.Net().Meter, s.FirstLimit()
	end := meter.Work() + limit
	for size := petri.Count(1); meter.Work() < end; size, slice = size+1, min(2*slice, budget.Endless) {
		for _, turn := range slices.Clone(scopes) {
			if len(scopes) == 1 && !scope.Whole {
				return s.Solve(fast.Question{Pair: pair, Scope: scope}, limit)
			}
			outcome := s.Solve(fast.Question{Pair: pair, Scope: turn, Optional: turn != scope}, slice)
			if outcome.Verdict == proof.Equivalent || s.Formulas.Refutes(outcome.Formula, scope) {
				return outcome
			}
			if outcome.Verdict == proof.NotEquivalent {
				scopes = slices.DeleteFunc(scopes, func(other equiv.Scope) bool { return other == turn })
			}
		}
		if scope.Whole {
			// Laws can fold infinitely many markings into finitely many.
			meter.Try(slice/2, func() { basis.New(s, equiv.ResourceBisimilarity).Run(size, func() {}) })
		}
	}
	return fast.Outcome{}
}
