// Package shrink removes places from a net by substitution.
package shrink

import (
	"maps"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Substitution replaces some places by equivalent resources over the others.
type Substitution struct {
	meter *budget.Meter
	by    map[petri.Place]petri.Multiset
	users map[petri.Place][]petri.Place // the removed places whose replacement may have this one
}

// NewSubstitution returns one that replaces nothing.
func NewSubstitution(meter *budget.Meter) *Substitution {
	return &Substitution{meter, map[petri.Place]petri.Multiset{}, map[petri.Place][]petri.Place{}}
}

// Offer removes a place by a law, if one side is then a single token on a place that the other lacks.
func (s *Substitution) Offer(left, right petri.Multiset) {
	left, right = s.Apply(left), s.Apply(right)
	if left.Size() != 1 {
		left, right = right, left
	}
	if left.Size() != 1 || right.Count(left[0].Place) > 0 {
		return
	}
	p := left[0].Place
	s.by[p] = right
	// Earlier replacements that have p get its replacement too.
	for _, q := range append(s.users[p], p) {
		s.by[q] = s.Apply(s.by[q])
		for _, term := range right {
			s.users[term.Place] = append(s.users[term.Place], q)
		}
	}
	delete(s.users, p)
}

// Removed returns the replaced places in rising order.
func (s *Substitution) Removed() []petri.Place { return slices.Sorted(maps.Keys(s.by)) }

func (s *Substitution) removes(term petri.Term) bool {
	_, removed := s.by[term.Place]
	return removed
}

// Apply replaces the tokens on removed places. It stops the call if a count outgrows what a net may have.
func (s *Substitution) Apply(m petri.Multiset) petri.Multiset {
	var terms []petri.Term
	for _, term := range m {
		if by, removed := s.by[term.Place]; removed {
			terms = append(terms, budget.Must(by.Scale(term.Count))...)
		} else {
			terms = append(terms, term)
		}
	}
	s.meter.Charge(2 + len(terms))
	m = budget.Must(petri.NewMultiset(terms...))
	if slices.ContainsFunc(m, func(t petri.Term) bool { return t.Count > petri.MaxCount }) {
		budget.Stop(petri.ErrOverflow)
	}
	return m
}

// Shrink returns the net without the removed places, the transitions that consume them, and the
// transitions that repeat an earlier one.
func (s *Substitution) Shrink(net *petri.Net) *petri.Net {
	smaller, index := &petri.Net{Name: net.Name}, make([]petri.Place, len(net.Places))
	for p, info := range net.Places {
		if !s.removes(petri.Term{Place: petri.Place(p)}) {
			index[p] = petri.Place(len(smaller.Places))
			smaller.Places = append(smaller.Places, info)
		}
	}
	translate := func(m petri.Multiset) petri.Multiset {
		m = s.Apply(m) // a fresh slice
		for i := range m {
			m[i].Place = index[m[i].Place]
		}
		return m
	}
	smaller.Initial = translate(net.Initial)
	type shape struct {
		label petri.Label
		arcs  scratch.Key
	}
	kept := map[shape][]petri.TransitionInfo{}
	for _, t := range net.Transitions {
		if slices.ContainsFunc(t.Pre, s.removes) {
			continue
		}
		t.Pre, t.Post = translate(t.Pre), translate(t.Post)
		key := shape{t.Label, scratch.KeyOf(t.Pre).With(t.Post)}
		same := func(u petri.TransitionInfo) bool { return u.Pre.Equal(t.Pre) && u.Post.Equal(t.Post) }
		if !slices.ContainsFunc(kept[key], same) {
			kept[key] = append(kept[key], t)
			smaller.Transitions = append(smaller.Transitions, t)
		}
	}
	return smaller
}
