package shrink

// The weak laws that need no search, which proof/substitute.go lists. Substituting by them removes silent
// sequences, splits, joins and loops, and never adds a transition.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxCycleSearch is how many markings are tried in looking for a silent way back to a place.
const maxCycleSearch = 512

// SilentLaw is Place = By, where By has none of the places of earlier laws.
type SilentLaw struct {
	Place petri.Place
	By    petri.Multiset
	Row   proof.Substitution
}

// silencer applies each law to its own copy of the transitions, as the verifier will.
type silencer struct {
	meter       *budget.Meter
	net         *petri.Net
	transitions []petri.TransitionInfo
	around      [][]petri.Transition // by place: the transitions with an arc to or from it
	fixed       []bool               // by place: it is to be kept, or is gone already
	laws        []SilentLaw
}

// Silent finds laws that remove places other than those to keep. It stops at a limit that grows with
// the net, since any number of them is of use.
func Silent(meter *budget.Meter, net *petri.Net, keep []petri.Place) []SilentLaw {
	defer meter.Release(meter.Held())
	meter.Hold(32*len(net.Places) + 128*len(net.Transitions))
	s := silencer{meter: meter, net: net, transitions: slices.Clone(net.Transitions)}
	s.around, s.fixed = make([][]petri.Transition, len(net.Places)), make([]bool, len(net.Places))
	for _, p := range keep {
		s.fixed[p] = true
	}
	meter.Try(budget.Work(4_000_000+20*len(net.Transitions)), func() {
		for t, info := range net.Transitions {
			s.attach(petri.Transition(t), budget.Must(info.Pre.Add(info.Post)))
		}
		for before := -1; before < len(s.laws); {
			before = len(s.laws)
			s.removeUnused()
			s.removeUnopposed()
			if len(s.laws) == before {
				s.removeCycles()
			}
		}
	})
	return s.laws
}

func (s *silencer) attach(t petri.Transition, places petri.Multiset) {
	s.meter.Charge(1 + len(places))
	s.meter.Hold(8 * len(places))
	for _, term := range places {
		s.around[term.Place] = append(s.around[term.Place], t)
	}
}

func idle(t *petri.TransitionInfo) bool { return t.Label == petri.Tau && t.Pre.Equal(t.Post) }

// alone reports whether nothing but t and its copies takes from the places of m.
func (s *silencer) alone(m petri.Multiset, t *petri.TransitionInfo) bool {
	for _, term := range m {
		for _, u := range s.around[term.Place] {
			other := &s.transitions[u]
			s.meter.Charge(1 + len(other.Pre)/4)
			same := other.Label == t.Label && other.Pre.Equal(t.Pre) && other.Post.Equal(t.Post)
			if other.Pre.Count(term.Place) > 0 && !same && !idle(other) {
				return false
			}
		}
	}
	return true
}

func single(p petri.Place) petri.Multiset { return petri.Multiset{{Place: p, Count: 1}} }

func (s *silencer) removeUnused() {
	for p := range petri.Place(len(s.fixed)) {
		s.meter.Charge(1)
		nothing := &petri.TransitionInfo{} // no transition is a copy of this
		if !s.fixed[p] && s.alone(single(p), nothing) {
			s.substitute(single(p), nil, proof.Substitution{})
		}
	}
}

func (s *silencer) removeUnopposed() {
	for i := range s.transitions {
		t := &s.transitions[i]
		s.meter.Charge(1)
		if t.Label == petri.Tau && len(t.Pre) > 0 && !idle(t) && s.alone(t.Pre, t) {
			s.substitute(t.Pre, t.Post, proof.Substitution{Through: t.ID})
		}
	}
}

func (s *silencer) removeCycles() {
	for p := range petri.Place(len(s.fixed)) {
		cycle, markings := s.cycleFrom(p)
		for i := 1; i < len(cycle); i++ {
			removed := s.substitute(single(p), markings[i], proof.Substitution{Forth: cycle[:i], Back: cycle[i:]})
			if removed {
				break
			}
		}
	}
}

// cycleFrom searches depth first for silent firings from a token on p back to just that. It returns their
// ids, and the marking before each.
func (s *silencer) cycleFrom(p petri.Place) (cycle []string, markings []petri.Multiset) {
	seen := map[scratch.Key]bool{}
	var leadsBack func(m petri.Multiset) bool // at most maxCycleSearch deep
	leadsBack = func(m petri.Multiset) bool {
		if len(cycle) > 0 && m.Equal(single(p)) {
			return true
		}
		key := scratch.KeyOf(m)
		if seen[key] || len(seen) >= maxCycleSearch {
			return false
		}
		seen[key] = true
		for _, term := range m {
			s.meter.Charge(4 + len(s.around[term.Place]))
			for _, u := range s.around[term.Place] {
				t := &s.transitions[u]
				firstInput := len(t.Pre) > 0 && t.Pre[0].Place == term.Place // so that t is tried only once
				if t.Label != petri.Tau || !firstInput || idle(t) || !m.Covers(t.Pre) {
					continue
				}
				s.meter.Charge(4 + len(m) + len(t.Post))
				cycle, markings = append(cycle, t.ID), append(markings, m)
				if leadsBack(budget.Must(t.Fire(m))) {
					return true
				}
				cycle, markings = cycle[:len(cycle)-1], markings[:len(markings)-1]
			}
		}
		return false
	}
	leadsBack(single(p))
	return cycle, markings
}

// substitute uses the law left = right if it removes a place.
func (s *silencer) substitute(left, right petri.Multiset, row proof.Substitution) bool {
	removable := func(side, other petri.Multiset) bool {
		return side.Size() == 1 && !s.fixed[side[0].Place] && other.Count(side[0].Place) == 0
	}
	// Of two places, the one with fewer arcs goes, so that a long chain does not cost its square.
	arcs := func(token petri.Multiset) int { return len(s.around[token[0].Place]) }
	if removable(right, left) && (!removable(left, right) || arcs(right) <= arcs(left)) {
		left, right = right, left
		row.Forth, row.Back = row.Back, row.Forth
	}
	if !removable(left, right) {
		return false
	}
	p := left[0].Place
	replace := func(m petri.Multiset) petri.Multiset {
		s.meter.Charge(4 + len(m) + len(right))
		s.meter.Hold(scratch.TermBytes * len(right))
		return budget.Must(m.Replace(left, right, m.Count(p)))
	}
	for _, u := range s.around[p] {
		t := &s.transitions[u]
		s.attach(u, slices.DeleteFunc(slices.Clone(right), func(term petri.Term) bool {
			return t.Pre.Count(term.Place) > 0 || t.Post.Count(term.Place) > 0
		}))
		t.Pre, t.Post = replace(t.Pre), replace(t.Post)
	}
	s.around[p], s.fixed[p] = nil, true
	row.Place, row.By = s.net.Places[p].ID, proof.TokensOf(s.net, right)
	s.laws = append(s.laws, SilentLaw{p, right, row})
	return true
}
