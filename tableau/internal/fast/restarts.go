package fast

// No one way of working wins on every net. The search cycles through several plans under a growing
// limit, and keeps its refutations and proved lemmas from one to the next.

import (
	"fmt"
	"os"
	"strings"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Technique is a set of the search's optional parts.
type Technique uint16

// The techniques.
const (
	Generalise Technique = 1 << iota // try a pair without its common part
	Lift                             // try that pair's formula on the whole
	Restore                          // put back only the common tokens that matter
	SmallLaws
	Probes
	Refinement
	Restarts
)

type plan struct {
	order   order
	without Technique
}

func (p plan) String() string {
	text := p.order.String()
	if p.without&SmallLaws == 0 {
		text += ", guessing small laws"
	}
	if p.without&Restore == 0 {
		text += ", keeping few shared tokens"
	}
	return text
}

var plans = []plan{
	{smallestFirst, Restore},
	{drainingFirst, SmallLaws | Restore},
	{smallestFirst, 0},
	{shallowestFirst, SmallLaws | Restore},
}

func init() {
	if v := os.Getenv("PLANS"); v != "" {
		plans = nil
		for _, w := range strings.Split(v, ",") {
			var p plan
			fmt.Sscanf(w, "%d:%d", &p.order, &p.without)
			plans = append(plans, p)
		}
	}
}

func (s *Search) uses(t Technique) bool { return (s.Without|s.plan.without)&t == 0 }

// firstLimit lets the first attempt prove a lemma or two for every place, so that a large net with an
// easy proof is not restarted for its size alone.
func (s *Search) firstLimit() budget.Work {
	if s.Without&Restarts != 0 {
		return budget.Endless
	}
	return budget.Work(20_000 + 200*len(s.net.Transitions))
}

func (s *Search) restarts() {
	probes := newProber(s)
	if probes.promising() && probes.try(s.firstLimit()/8) {
		return
	}
	for limit, first := s.firstLimit(), true; ; limit = min(2*limit, budget.Endless) {
		overflows := 0
		for i, p := range plans {
			if s.plan = p; !first {
				s.lemmas.forget(&s.root)
				s.meter.Stats.Restarts++
				s.trace.restart(s.question, p)
			}
			first = false
			if s.meter.Try(limit, s.attempt) == budget.Overflowed {
				overflows++
			}
			if s.outcome.Verdict != proof.Unknown || i == 0 && probes.try(limit) {
				return
			}
		}
		if overflows == len(plans) {
			budget.Stop(petri.ErrOverflow)
		}
	}
}
