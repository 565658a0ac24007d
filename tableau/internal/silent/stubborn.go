package silent

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
)

// towards appends the enabled members of a stubborn set around the transitions with a visible label.
func (s *Stepper) towards(found []petri.Transition, m petri.Multiset, label netindex.Label) []petri.Transition {
	start := len(found)
	found = s.net.Enabled(found, m, s.Silent)
	// With no silent firing there is nothing to save, and nor is there in an automaton with its flag.
	if len(found) == start || len(m) <= 2 {
		return s.net.Enabled(found, m, label)
	}
	found = found[:start]
	s.sets++
	s.members = s.members[:0]
	include := func(t petri.Transition) {
		if s.included[t] != s.sets {
			s.included[t] = s.sets
			s.members = append(s.members, t)
		}
	}
	for _, t := range s.labelled[label] {
		include(t)
	}
	for i := 0; i < len(s.members); i++ {
		t := s.members[i]
		pre := s.net.Pre(t)
		s.net.Meter.Charge(1 + len(pre)/2)
		lacking := slices.IndexFunc(pre, func(in petri.Term) bool { return m.Count(in.Place) < in.Count })
		if lacking >= 0 {
			s.suppliers(pre[lacking].Place, include)
			continue
		}
		found = append(found, t)
		for _, in := range pre {
			s.conflicts(t, in.Place, include)
		}
	}
	return found
}

// suppliers reports the silent transitions that add to p.
func (s *Stepper) suppliers(p petri.Place, report func(petri.Transition)) {
	s.net.Meter.Charge(len(s.net.Producers(p)) / 2)
	for _, u := range s.net.Producers(p) {
		if s.net.Label(u) == s.Silent && s.net.Effect(u, p) > 0 {
			report(u)
		}
	}
}

// conflicts reports the silent transitions that compete with t for its input place p.
func (s *Stepper) conflicts(t petri.Transition, p petri.Place, report func(petri.Transition)) {
	s.net.Meter.Charge(len(s.net.Consumers(p)) / 2)
	drains := s.net.Effect(t, p) < 0
	for _, u := range s.net.Consumers(p) {
		if s.net.Label(u) == s.Silent && (drains || s.net.Effect(u, p) < 0) {
			report(u)
		}
	}
}
