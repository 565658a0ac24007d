package fast

// No one way of working wins on every net. The search cycles through several plans under a growing
// limit, and keeps its refutations and proved lemmas from one to the next.

import (
	"fmt"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/witness"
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
	{smallestFirst, Lifetimes},
	{drainingFirst, 0},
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

// restarts gives each plan and each other way to refute the question its turn, and doubles the limit
// after each round. Every turn has a fixed share of its round, so that none can starve the rest.
func (s *Search) restarts() {
	s.compareByTwins()
	if s.decided() {
		return
	}
	probes := prober{Search: s}
	if probes.promising() && probes.try(s.FirstLimit()/8) {
		return
	}
	var finder *witness.Finder
	depth := proof.Depth(1)
	s.attempted = false
	for s.limit = s.FirstLimit(); ; s.limit = min(2*s.limit, budget.Endless) {
		overflows, evaluated := 0, s.Formulas.Evaluating()
		for i, p := range plans {
			if s.follow(p, s.question.Scope, s.limit) == budget.Overflowed {
				overflows++
			}
			if !s.decided() && i == 0 {
				finder = s.findWitness(finder)
			}
			if !s.decided() && i == 0 {
				probes.try(s.limit)
			}
			if s.decided() {
				return
			}
		}
		if overflows == len(plans) {
			budget.Stop(petri.ErrOverflow)
		}
		depth = s.deepen(depth, s.Formulas.Evaluating()-evaluated)
		if s.decided() {
			return
		}
	}
}

func (s *Search) decided() bool { return s.outcome.Verdict != proof.Unknown }

// findWitness looks for a trace that only one side has. It returns the finder for the next round.
func (s *Search) findWitness(finder *witness.Finder) *witness.Finder {
	if s.Without&Witnesses != 0 || !s.Final || s.question.Whole {
		return nil
	}
	if finder == nil {
		finder = witness.NewFinder(s.net, s.question.Pair)
	}
	trace, side := finder.Next(s.limit)
	if trace == nil {
		return finder
	}
	f := s.Formulas.FromWitness(trace).NotIf(side == proof.Right)
	if s.Formulas.Refutes(f, s.question.Scope) {
		s.refuteQuestion(f)
	}
	return finder
}

// largeNet is the number of transitions from which distances cost enough to wait for a restart, and
// lemmas cost enough to look for twins first.
const largeNet = 4096

// follow makes one attempt on the question's pair.
func (s *Search) follow(p plan, scope equiv.Scope, limit budget.Work) budget.Ending {
	if s.attempted {
		s.lemmas.forget(&s.root)
		s.dropIdleShortcuts()
		s.meter.Stats.Restarts++
		words := p.String()
		if scope != s.question.Scope {
			words += fmt.Sprintf(", to depth %d", scope.Depth)
		}
		s.trace.restart(s.question, words)
	}
	s.attempted, s.plan, s.rootScope = true, p, scope
	s.refuter.measuring = s.uses(Distances) && (len(s.net.Transitions) < largeNet || s.meter.Stats.Restarts > 0)
	s.refuter.lifetimes.allow(0)
	if s.uses(Lifetimes) {
		s.refuter.lifetimes.allow(limit)
	}
	if !s.uses(Restarts) {
		limit = budget.Endless
	}
	return s.meter.Try(limit, s.attempt)
}
