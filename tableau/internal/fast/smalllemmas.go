package fast

// Many equivalences concern single places: a place does nothing, equals another, is worth some of
// another, or stops mattering above a threshold. One such lemma settles a host of larger pairs, which
// the search would otherwise meet one at a time.

import (
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxPartners bounds the places that each place is compared with, so that wide pairs stay affordable.
const maxPartners = 16

// smallLemmas looks for pairs that are not known to be false and would rewrite a child's normal form.
func (s *Search) smallLemmas(p Pair, scope equiv.Scope) []Pair {
	guesses := s.buffers.guesses[:0]
	if scope.Whole || !s.uses(SmallLemmas) || max(p[proof.Left].Size(), p[proof.Right].Size()) == 1 {
		return nil
	}
	defer func() { s.buffers.guesses = guesses }()
	// offer keeps a guess, unless it is useless or refuted.
	offer := func(a, b petri.Multiset) bool {
		guess := Pair{a, b}
		from := guess[orient(guess)]
		applies := p[proof.Left].Covers(from) || p[proof.Right].Covers(from)
		if !applies || s.refuter.refute(guess, scope) != formula.None {
			return false
		}
		guesses = append(guesses, guess)
		return true
	}
	minimal, ok := s.deadlockFreeLemma(p)
	if ok && offer(minimal[proof.Left], minimal[proof.Right]) {
		return guesses
	}
	// Lemmas about different places cannot rewrite each other, so they can all be guessed at once.
	one, onlyRight := s.arena.Single, s.arena.Sub(p[proof.Right], p[proof.Left])
	for _, term := range s.arena.Add(p[proof.Left], onlyRight) {
		if offer(one(term.Place, 1), nil) || term.Count == 1 || offer(one(term.Place, 2), one(term.Place, 1)) {
			continue
		}
		enough, spent := s.largestInput(term.Place)
		if !spent && enough > 1 {
			offer(one(term.Place, enough+1), one(term.Place, enough))
		}
	}
	onlyLeft := s.arena.Sub(p[proof.Left], p[proof.Right])
	for _, a := range onlyLeft[:min(len(onlyLeft), maxPartners)] {
		for _, b := range onlyRight[:min(len(onlyRight), maxPartners)] {
			if len(guesses) > 0 || offer(one(a.Place, 1), one(b.Place, 1)) {
				return guesses
			}
			ofA, ofB := s.exchangeRate(a.Place, b.Place)
			if ofA != ofB {
				offer(one(a.Place, ofA), one(b.Place, ofB))
			}
		}
	}
	return guesses
}

// largestInput returns the most tokens that any transition needs on p, and whether any uses some up.
func (s *Search) largestInput(p petri.Place) (most petri.Count, spent bool) {
	s.meter.Charge(len(s.net.Consumers(p)) / 2)
	for _, t := range s.net.Consumers(p) {
		most = max(most, s.net.Pre(t).Count(p))
		spent = spent || s.net.Effect(t, p) < 0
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
