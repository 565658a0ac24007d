package fast

// Many nets obey laws about single places: a place does nothing, equals another, is worth some of
// another, or stops mattering above a threshold. One such law settles a host of larger pairs, which
// the search would otherwise meet one at a time.

import (
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxPartners bounds the places that each place is compared with, so that wide pairs stay affordable.
const maxPartners = 16

// smallLemmas looks for laws that are not known to be false and would rewrite a child's normal form.
func (s *Search) smallLemmas(p Pair, scope equiv.Scope) []Pair {
	laws := s.buffers.laws[:0]
	if scope.Whole || !s.uses(SmallLemmas) || max(p[proof.Left].Size(), p[proof.Right].Size()) == 1 {
		return nil
	}
	defer func() { s.buffers.laws = laws }()
	offer := func(a, b petri.Multiset) bool {
		law := Pair{a, b}
		from := law[orient(law)]
		if !p[proof.Left].Covers(from) && !p[proof.Right].Covers(from) || s.refuter.refute(law, scope) != formula.None {
			return false
		}
		laws = append(laws, law)
		return true
	}
	if law, ok := s.deadlockFreeLemma(p); ok && offer(law[proof.Left], law[proof.Right]) {
		return laws
	}
	// Laws about different places cannot rewrite each other, so they can all be guessed at once.
	one, onlyRight := s.arena.Single, s.arena.Sub(p[proof.Right], p[proof.Left])
	for _, term := range s.arena.Add(p[proof.Left], onlyRight) {
		if offer(one(term.Place, 1), nil) || term.Count == 1 || offer(one(term.Place, 2), one(term.Place, 1)) {
			continue
		}
		if enough, spent := s.largestInput(term.Place); !spent && enough > 1 {
			offer(one(term.Place, enough+1), one(term.Place, enough))
		}
	}
	onlyLeft := s.arena.Sub(p[proof.Left], p[proof.Right])
	for _, a := range onlyLeft[:min(len(onlyLeft), maxPartners)] {
		for _, b := range onlyRight[:min(len(onlyRight), maxPartners)] {
			if len(laws) > 0 || offer(one(a.Place, 1), one(b.Place, 1)) {
				return laws
			}
			if ofA, ofB := s.exchangeRate(a.Place, b.Place); ofA != ofB {
				offer(one(a.Place, ofA), one(b.Place, ofB))
			}
		}
	}
	return laws
}

// largestInput returns the most tokens that any transition needs on p, and whether any uses some up.
func (s *Search) largestInput(p petri.Place) (most petri.Count, spent bool) {
	s.meter.Charge(len(s.net.Consumers(p)) / 2)
	for _, t := range s.net.Consumers(p) {
		most, spent = max(most, s.net.Pre(t).Count(p)), spent || s.net.Effect(t, p) < 0
	}
	return most, spent
}

// exchangeRate guesses how many tokens on a are worth how many on b: as many as keep the net going
// equally long, or else as many as a transition can spend at once.
func (s *Search) exchangeRate(a, b petri.Place) (ofA, ofB petri.Count) {
	if s.refuter.measuring && s.Formulas.Measures() != nil {
		ms := s.Formulas.Measures()
		ofA, ofB = ms.Weight(b), ms.Weight(a)
	} else {
		ofA, _ = s.largestInput(a)
		ofB, _ = s.largestInput(b)
	}
	if min(ofA, ofB) == 0 || max(ofA, ofB) == formula.Infinite {
		return 1, 1
	}
	by := gcd(ofA, ofB)
	return ofA / by, ofB / by
}
