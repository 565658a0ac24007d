package fast

// No one way of working wins on every net. The search cycles through several plans under a growing
// limit, and keeps its refutations and proved lemmas from one to the next.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

type plan struct {
	order   order
	without Technique
}

func (p plan) String() string {
	if p.without&SmallLemmas == 0 {
		return p.order.String() + ", guessing small lemmas"
	}
	return p.order.String()
}

var plans = []plan{
	{smallestFirst, Restore | Lifetimes},
	{drainingFirst, Restore},
	{shallowestFirst, SmallLemmas},
}

func (s *Search) uses(t Technique) bool { return (s.Without|s.plan.without)&t == 0 }

// FirstLimit is the work that an easy question takes at most: a lemma or two for every place, with
// each attack on it compared to each answer. A net is then not restarted for its size alone.
func (s *Search) FirstLimit() budget.Work {
	if s.firstLimit == 0 {
		s.firstLimit = budget.Work(20_000 + 200*len(s.net.Transitions) + 10*s.net.SameLabelPairs())
	}
	return s.firstLimit
}

// restarts follows each plan in turn, and doubles the limit after each round.
func (s *Search) restarts() {
	probes := prober{Search: s}
	if probes.promising() && probes.try(s.FirstLimit()/8) {
		return
	}
	first := true
	for s.limit = s.FirstLimit(); ; s.limit = min(2*s.limit, budget.Endless) {
		overflows := 0
		for i, p := range plans {
			if !first {
				s.lemmas.forget(&s.root)
				s.dropIdleShortcuts()
				s.meter.Stats.Restarts++
				s.trace.restart(s.question, p)
			}
			first = false
			if s.follow(p) == budget.Overflowed {
				overflows++
			}
			if s.outcome.Verdict == proof.Unknown && i == 0 {
				probes.try(s.limit)
			}
			if s.outcome.Verdict != proof.Unknown {
				return
			}
		}
		if overflows == len(plans) {
			budget.Stop(petri.ErrOverflow)
		}
	}
}

// largeNet is the number of transitions from which distances cost enough to wait for a restart.
const largeNet = 4096

// follow makes one attempt.
func (s *Search) follow(p plan) budget.Ending {
	s.plan = p
	s.refuter.measuring = s.uses(Distances) && (len(s.net.Transitions) < largeNet || s.meter.Stats.Restarts > 0)
	s.refuter.lifetimes.allow(0)
	if s.uses(Lifetimes) {
		s.refuter.lifetimes.allow(s.limit)
	}
	if !s.uses(Restarts) {
		return s.meter.Try(budget.Endless, s.attempt)
	}
	return s.meter.Try(s.limit, s.attempt)
}
