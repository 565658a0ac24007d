package relate

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Bounds is what is known of a level. Either bound may be [equiv.Unlimited].
type Bounds struct {
	AtLeast, AtMost proof.Depth
	Lower, Upper    fast.Finding // a yes to depth AtLeast, and a no, if there is one yet
}

// Findings returns the proofs of the bounds, the upper one last.
func (b Bounds) Findings() []fast.Finding {
	if b.Upper.Verdict == proof.Unknown {
		return []fast.Finding{b.Lower}
	}
	return []fast.Finding{b.Lower, b.Upper}
}

// Level narrows the bounds on a pair's level until they meet, and reports each improvement.
//
// The search with no depth gives the first upper bound, or shows that there is none. It may never end,
// so it takes turns with searches to a depth, which climb from below by doubling.
func Level(s *fast.Search, pair fast.Pair, relation proof.Relation, improved func(Bounds)) {
	b := Bounds{AtMost: equiv.Unlimited}
	b.Lower = fast.Finding{Pair: pair, Relation: relation, Depth: new(b.AtLeast)}
	b.Lower.Verdict = proof.Equivalent // every pair is, to depth 0
	scope := func(depth proof.Depth) equiv.Scope {
		return equiv.Scope{Depth: depth, Whole: relation == proof.Bisimilarity}
	}
	learn := func(depth proof.Depth, outcome fast.Outcome) {
		finding := fast.Finding{Pair: pair, Relation: relation, Outcome: outcome}
		switch outcome.Verdict {
		case proof.Unknown:
			return
		case proof.Equivalent:
			finding.Depth = scope(depth).Limit()
			b.AtLeast, b.Lower = depth, finding
		case proof.NotEquivalent:
			depth = s.Formulas.Node(outcome.Formula).Depth
			finding.Depth = scope(depth).Limit()
			if depth != equiv.Unlimited {
				b.AtMost = depth - 1
			}
			b.Upper = finding
		}
		improved(b)
	}
	meter := s.Net().Meter
	for slice := s.FirstLimit(); b.AtLeast < b.AtMost; slice = min(2*slice, budget.Endless) {
		if b.Upper.Verdict == proof.Unknown {
			learn(equiv.Unlimited, Decide(s, pair, scope(equiv.Unlimited), slice))
		} else {
			slice = budget.Endless
		}
		for end := meter.Work() + slice; b.AtLeast < b.AtMost && meter.Work() < end; {
			// Double the lower bound, but go no further than halfway to the upper one.
			depth := b.AtLeast + 1 + min(b.AtLeast, (b.AtMost-b.AtLeast-1)/2)
			outcome := s.Solve(fast.Question{Pair: pair, Scope: scope(depth)}, slice)
			learn(depth, outcome)
			if outcome.Verdict == proof.Unknown || depth > equiv.Unlimited/4 {
				break
			}
		}
	}
}
