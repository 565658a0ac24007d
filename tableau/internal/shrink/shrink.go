// Package shrink removes places from a net by substitution.
package shrink

import (
	"maps"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Rules says how laws are used.
type Rules struct {
	// Weak laws are substituted in presets too, since a replacement may have to fire silently before it can
	// do what the place did. With strong laws, the transitions that take from a removed place go.
	Weak bool

	Keep    map[petri.Place]bool // places that are never removed
	Sources map[petri.Place]bool // places that get no new arc into them
	Sinks   map[petri.Place]bool // places that get no new arc out of them
}

// Substitution replaces some places of a net by equivalent resources over the others.
type Substitution struct {
	meter   *budget.Meter
	net     *petri.Net
	rules   Rules
	by      map[petri.Place]petri.Multiset
	users   map[petri.Place][]petri.Place // the removed places whose replacement may have this one
	removed []petri.Place                 // in rising order; out of date if shorter than by
}

// NewSubstitution returns one that replaces nothing.
func NewSubstitution(meter *budget.Meter, net *petri.Net, rules Rules) *Substitution {
	return &Substitution{
		meter: meter, net: net, rules: rules,
		by: map[petri.Place]petri.Multiset{}, users: map[petri.Place][]petri.Place{},
	}
}

// Offer removes a place by a law, if one side is then a single token on a place that the other lacks, and
// the rules allow it. It prefers to remove the left.
func (s *Substitution) Offer(left, right petri.Multiset) {
	left, right = s.Apply(left), s.Apply(right)
	switch {
	case s.allows(left, right):
		s.Replace(left[0].Place, right)
	case s.allows(right, left):
		s.Replace(right[0].Place, left)
	}
}

// Replace removes p, whatever the rules. The replacement must lack p and the places removed before.
func (s *Substitution) Replace(p petri.Place, by petri.Multiset) {
	s.by[p] = by
	// Earlier replacements that have p get its replacement too.
	for _, q := range append(s.users[p], p) {
		before := s.by[q]
		if q != p && before.Count(p) == 0 {
			continue
		}
		s.meter.Hold(scratch.TermBytes * len(by))
		s.by[q] = s.Apply(before)
		for _, term := range by {
			s.users[term.Place] = append(s.users[term.Place], q)
		}
	}
	delete(s.users, p)
}

func (s *Substitution) allows(token, by petri.Multiset) bool {
	if token.Size() != 1 || by.Count(token[0].Place) > 0 || s.rules.Keep[token[0].Place] {
		return false
	}
	p := token[0].Place
	source := slices.ContainsFunc(by, func(t petri.Term) bool { return s.rules.Sources[t.Place] })
	sink := s.rules.Weak && slices.ContainsFunc(by, func(t petri.Term) bool { return s.rules.Sinks[t.Place] })
	if !source && !sink {
		return true
	}
	replace := func(m petri.Multiset) petri.Multiset { return budget.Must(m.Replace(token, by, m.Count(p))) }
	return !slices.ContainsFunc(s.net.Transitions, func(t petri.TransitionInfo) bool {
		pre, post := s.Apply(t.Pre), s.Apply(t.Post)
		t.Pre, t.Post = replace(pre), replace(post)
		return (source && post.Count(p) > 0 || sink && pre.Count(p) > 0) && !s.drops(&t)
	})
}

func (s *Substitution) drops(t *petri.TransitionInfo) bool { return s.rules.Weak && idle(t) }

// Removed returns the replaced places in rising order.
func (s *Substitution) Removed() []petri.Place {
	if len(s.removed) < len(s.by) {
		s.removed = slices.Sorted(maps.Keys(s.by))
	}
	return s.removed
}

// Removes reports whether p is replaced.
func (s *Substitution) Removes(p petri.Place) bool {
	_, removed := s.by[p]
	return removed
}

// Apply replaces the tokens on removed places. It stops the call if a count outgrows what a net may have.
func (s *Substitution) Apply(m petri.Multiset) petri.Multiset {
	var terms []petri.Term
	for _, term := range m {
		if by, removed := s.by[term.Place]; removed {
			s.meter.Charge(len(by))
			terms = append(terms, budget.Must(by.Scale(term.Count))...)
		} else {
			terms = append(terms, term)
		}
	}
	s.meter.Charge(2 + len(m))
	m = budget.Must(petri.NewMultiset(terms...))
	if slices.ContainsFunc(m, func(t petri.Term) bool { return t.Count > petri.MaxCount }) {
		budget.Stop(petri.ErrOverflow)
	}
	return m
}

// Translate is [Substitution.Apply], with places numbered as in the smaller net.
func (s *Substitution) Translate(m petri.Multiset) petri.Multiset {
	m = s.Apply(m) // a fresh slice
	for i := range m {
		before, _ := slices.BinarySearch(s.Removed(), m[i].Place)
		m[i].Place -= petri.Place(before)
	}
	return m
}

// Shrink returns the net without the removed places, and without the transitions that repeat an earlier
// one. With weak laws, silent transitions that change nothing go too.
func (s *Substitution) Shrink() *petri.Net {
	smaller := &petri.Net{Name: s.net.Name, Initial: s.Translate(s.net.Initial), Final: s.Translate(s.net.Final)}
	for p, info := range s.net.Places {
		if !s.Removes(petri.Place(p)) {
			smaller.Places = append(smaller.Places, info)
		}
	}
	type shape struct {
		label petri.Label
		arcs  scratch.Key
	}
	kept := map[shape][]petri.TransitionInfo{}
	defer s.meter.Release(s.meter.Held()) // the net is the caller's to account for
	for _, t := range s.net.Transitions {
		if !s.rules.Weak && slices.ContainsFunc(t.Pre, func(term petri.Term) bool { return s.Removes(term.Place) }) {
			continue
		}
		arcs := len(t.Pre) + len(t.Post)
		t.Pre, t.Post = s.Translate(t.Pre), s.Translate(t.Post)
		s.meter.Hold(scratch.TermBytes * max(len(t.Pre)+len(t.Post)-arcs, 0))
		key := shape{t.Label, scratch.KeyOf(t.Pre).With(t.Post)}
		same := func(u petri.TransitionInfo) bool { return u.Pre.Equal(t.Pre) && u.Post.Equal(t.Post) }
		if !slices.ContainsFunc(kept[key], same) && !s.drops(&t) {
			kept[key] = append(kept[key], t)
			smaller.Transitions = append(smaller.Transitions, t)
		}
	}
	return smaller
}
