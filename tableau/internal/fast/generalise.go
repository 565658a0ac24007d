package fast

// A pair is usually equivalent for a reason that involves few of its tokens, and a lemma with fewer
// tokens has fewer attacks and rewrites more. So a pair is first tried without what its sides share.
// That is a guess and never a deduction: 2p = p does not give p = 0.
//
// When the guess is refuted, its formula may well refute the whole pair too (a lift).

import (
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// generalise returns a pair that gives the child's normal form when it is applied that many times in
// some context, or else a formula that refutes the normal form.
func (s *Search) generalise(c *child) (_ Pair, times petri.Count, _ formula.Formula) {
	whole := c.normal()
	if c.scope.Whole || !s.uses(Generalise) {
		return whole, 1, formula.None
	}
	guess := s.difference(whole)
	divided, by := s.divide(guess)
	if by > 1 && s.refuter.refute(divided, c.scope) == formula.None {
		return divided, by, formula.None
	}
	killer := s.killerFor(guess, whole, c.scope)
	if killer != formula.None {
		return whole, 1, killer
	}
	if guess[proof.Left].Equal(whole[proof.Left]) {
		return whole, 1, formula.None
	}
	f := s.refuter.refute(guess, c.scope)
	switch {
	case f == formula.None:
		return guess, 1, formula.None
	case s.uses(Lift):
		return whole, 1, s.lift(f, whole)
	}
	return whole, 1, formula.None
}

// difference returns a pair without what its sides share.
func (s *Search) difference(p Pair) Pair {
	return Pair{s.arena.Sub(p[proof.Left], p[proof.Right]), s.arena.Sub(p[proof.Right], p[proof.Left])}
}

// lift tries a formula on a pair that it was not made for, and returns it or its negation if that works.
//
// It gets only a share of the attempt. On other markings than its own a deep formula can take exponential
// time, and every attempt would otherwise stall at the same one.
func (s *Search) lift(f formula.Formula, p Pair) (lifted formula.Formula) {
	const share, least = 64, 2000
	s.meter.Try(max(s.limit/share, least), func() { lifted = s.Formulas.Separating(f, p[proof.Left], p[proof.Right]) })
	if lifted != formula.None {
		s.refuter.record(p, lifted)
	}
	return lifted
}

// divide returns the pair divided by the greatest common divisor of its counts.
func (s *Search) divide(p Pair) (Pair, petri.Count) {
	var by petri.Count
	for _, side := range p {
		for _, term := range side {
			by = gcd(by, term.Count)
			if by == 1 {
				return p, 1
			}
		}
	}
	for i, side := range p {
		p[i] = s.arena.Copy(side)
		for j := range side {
			p[i][j].Count /= by
		}
	}
	return p, by
}

func gcd(a, b petri.Count) petri.Count {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
