package formula

// Runs are explored through stubborn sets, which keep the lengths of the longest run and of the
// shortest halt while skipping most interleavings. The verifier has the argument, and its own code.

import (
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
)

type stubborn struct {
	net              *netindex.Index
	member           []uint64 // by transition: the latest set that had it
	sets             uint64
	enabled, members []petri.Transition
	known            [2][][]petri.Transition // by transition: its conflicts with any label, and with the same one
}

// choose returns the transitions to try from m, and how many times in a row each may fire.
func (s *stubborn) choose(m petri.Multiset, label netindex.Label) ([]petri.Transition, petri.Count) {
	s.enabled = s.net.Enabled(s.enabled[:0], m, label)
	if len(s.enabled) == 0 {
		return nil, 0
	}
	seed, least := s.enabled[0], Infinite
	for i, t := range s.enabled {
		repeats := m.Repeats(s.net.Pre(t), s.net.Post(t))
		if len(s.conflicts(t, label)) == 0 {
			return s.enabled[i : i+1], repeats
		}
		if repeats < least {
			seed, least = t, repeats
		}
	}
	// If the seed is alone and enables no other member, the set stays stubborn while it fires in bulk.
	fed := s.close(seed, m, label)
	if fed || len(s.enabled) > 1 {
		return s.enabled, 1
	}
	return s.enabled, least
}

// close leaves in s.enabled the enabled members of a stubborn set around seed. It reports whether seed
// adds to a place that keeps some member disabled.
func (s *stubborn) close(seed petri.Transition, m petri.Multiset, label netindex.Label) (fed bool) {
	if s.member == nil {
		s.member = make([]uint64, len(s.net.Transitions))
	}
	s.sets++
	s.enabled, s.members = s.enabled[:0], s.members[:0]
	s.include(seed)
	for i := 0; i < len(s.members); i++ {
		t := s.members[i]
		p, lacks := lacking(m, s.net.Pre(t))
		if !lacks {
			s.enabled = append(s.enabled, t)
			s.include(s.conflicts(t, label)...)
			continue
		}
		s.net.Meter.Charge(1 + len(s.net.Producers(p)))
		for _, u := range s.net.Producers(p) {
			if s.net.Has(u, label) && s.net.Effect(u, p) > 0 {
				fed = fed || u == seed
				s.include(u)
			}
		}
	}
	return fed
}

func (s *stubborn) include(transitions ...petri.Transition) {
	s.net.Meter.Charge(len(transitions) / 8)
	for _, t := range transitions {
		if s.member[t] != s.sets {
			s.member[t] = s.sets
			s.members = append(s.members, t)
		}
	}
}

func lacking(m, pre petri.Multiset) (petri.Place, bool) {
	for _, in := range pre {
		if m.Count(in.Place) < in.Count {
			return in.Place, true
		}
	}
	return 0, false
}

// conflicts lists the other transitions that t could disable, or that could disable t.
func (s *stubborn) conflicts(t petri.Transition, label netindex.Label) []petri.Transition {
	known := &s.known[0]
	if label != netindex.AllLabels {
		known = &s.known[1]
	}
	if *known == nil {
		s.net.Meter.Hold(24 * len(s.net.Transitions))
		*known = make([][]petri.Transition, len(s.net.Transitions))
	}
	s.net.Meter.Charge(1)
	if (*known)[t] != nil {
		return (*known)[t]
	}
	conflicts := []petri.Transition{} // not nil, which would mean not yet known
	for _, in := range s.net.Pre(t) {
		consumers, drains := s.net.Consumers(in.Place), s.net.Effect(t, in.Place) < 0
		s.net.Meter.Charge(len(consumers))
		for _, u := range consumers {
			if u != t && s.net.Has(u, label) && (drains || s.net.Effect(u, in.Place) < 0) {
				conflicts = append(conflicts, u)
			}
		}
	}
	s.net.Meter.Hold(4 * cap(conflicts))
	(*known)[t] = conflicts
	return conflicts
}
