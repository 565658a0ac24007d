package fast

// With no limit on its depth, a search can build formulas far deeper than the difference that they show,
// and then spend all its time evaluating them. Asking for one depth after another keeps them shallow.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var deepeningPlan = plan{smallestFirst, Lifetimes}

// deepen asks the question to a depth, and to greater ones, for about that much work. It returns the
// depth from which to go on. Only a no counts, since a yes to some depth settles nothing.
func (s *Search) deepen(depth proof.Depth, work budget.Work) proof.Depth {
	if s.Without&Deepening != 0 || s.question.Scope != equiv.ResourceBisimilarity {
		return depth
	}
	end := s.meter.Work() + work
	for s.meter.Work() < end && depth < proof.Depth(petri.MaxCount) {
		s.follow(deepeningPlan, equiv.Scope{Depth: depth}, end-s.meter.Work())
		if s.outcome.Verdict != proof.Equivalent {
			break
		}
		s.outcome = Outcome{}
		depth += 1 + depth/6 // the cost grows exponentially, so a bolder step would overshoot by too much
	}
	return depth
}
