package fast

// Many nets obey laws about single places: a place does nothing, equals another, is worth some of
// another, or stops mattering above a threshold. One such law settles a host of larger pairs, which
// the search would otherwise meet one at a time.

import (
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxPartners bounds the places that each place is compared with, so that wide pairs stay affordable.
const maxPartners = 16

// smallLaw looks for a law that is not known to be false and would rewrite the child's normal form.
func (s *Search) smallLaw(c *child) (Pair, bool) {
	if c.scope.Whole || !s.uses(SmallLaws) {
		return Pair{}, false
	}
	p := c.normal()
	var law Pair
	plausible := func(a, b petri.Multiset) bool {
		law = Pair{a, b}
		from := law[orient(law)]
		return (p[proof.Left].Covers(from) || p[proof.Right].Covers(from)) && s.refuter.refute(law, c.scope) == formula.None
	}
	one := s.arena.Single
	for _, side := range p {
		for _, term := range side {
			at := s.threshold(term.Place)
			if plausible(one(term.Place, 1), nil) || term.Count > 1 && plausible(one(term.Place, 2), one(term.Place, 1)) ||
				at > 1 && term.Count > at && plausible(one(term.Place, at+1), one(term.Place, at)) {
				return law, true
			}
		}
	}
	onlyLeft, onlyRight := s.arena.Sub(p[proof.Left], p[proof.Right]), s.arena.Sub(p[proof.Right], p[proof.Left])
	for _, a := range onlyLeft[:min(len(onlyLeft), maxPartners)] {
		for _, b := range onlyRight[:min(len(onlyRight), maxPartners)] {
			ofA, ofB := s.exchangeRate(a.Place, b.Place)
			if plausible(one(a.Place, 1), one(b.Place, 1)) || ofA != ofB && plausible(one(a.Place, ofA), one(b.Place, ofB)) {
				return law, true
			}
		}
	}
	return Pair{}, false
}

// threshold returns the most tokens that any transition needs on p.
func (s *Search) threshold(p petri.Place) (most petri.Count) {
	s.meter.Charge(len(s.net.Consumers(p)) / 2)
	for _, t := range s.net.Consumers(p) {
		most = max(most, s.net.Pre(t).Count(p))
	}
	return most
}

// exchangeRate guesses how many tokens on a are worth how many on b: as many as keep the net going
// equally long, or else as many as a transition can spend at once.
func (s *Search) exchangeRate(a, b petri.Place) (ofA, ofB petri.Count) {
	if ms := s.Formulas.Measures; ms != nil {
		ofA, ofB = ms.Weight(b), ms.Weight(a)
	} else {
		ofA, ofB = s.threshold(a), s.threshold(b)
	}
	if min(ofA, ofB) == 0 || max(ofA, ofB) == formula.Infinite {
		return 1, 1
	}
	by := gcd(ofA, ofB)
	return ofA / by, ofB / by
}
