package fast

// A pair is usually equivalent for a reason that involves few of its tokens, and a lemma with fewer
// tokens has fewer attacks and rewrites more. So a pair is first tried without what its sides share.
// That is a guess and never a law: 2p = p does not give p = 0.
//
// When the guess is refuted, its formula may well refute the whole pair too (a lift). If not, it shows
// which of the shared tokens matter, and only those go back in.

import (
	"sort"

	"github.com/resbisim/resbisim/tableau/internal/budget"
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
	left := whole[proof.Left]
	core := s.difference(whole)
	if divided, by := s.divide(core); by > 1 && s.refuter.refute(divided, c.scope) == formula.None {
		return divided, by, formula.None
	}
	if f := s.killerFor(core, whole, c.scope); f != formula.None {
		return whole, 1, f
	}
	for !core[proof.Left].Equal(left) {
		f := s.refuter.refute(core, c.scope)
		if f == formula.None {
			return core, 1, formula.None
		}
		if !s.uses(Lift) {
			break
		}
		lifted, finished := s.lift(f, whole)
		if lifted != formula.None {
			return whole, 1, lifted
		}
		if !finished || !s.uses(Restore) || !s.speculate(func() { core = s.restore(core, s.arena.Sub(left, core[proof.Left]), f) }) {
			break
		}
	}
	return whole, 1, formula.None
}

// lift tries a formula on a pair that it was not made for, and returns it or its negation if that works.
func (s *Search) lift(f formula.Formula, p Pair) (lifted formula.Formula, finished bool) {
	if finished = s.speculate(func() { lifted = s.Formulas.Separating(f, p[proof.Left], p[proof.Right]) }); lifted != formula.None {
		s.refuter.record(p, lifted)
	}
	return lifted, finished
}

// speculate gives optional work a share of the attempt. On other markings than its own a deep formula
// can take exponential time, and every attempt would otherwise stall at the same one.
func (s *Search) speculate(work func()) (finished bool) {
	const share, least = 64, 2000
	return s.meter.Try(max(s.limit/share, least), work) == budget.Finished
}

// restore adds shared tokens to a core that f refutes, until it no longer does. It must not refute
// the core with all of them.
func (s *Search) restore(core Pair, shared petri.Multiset, f formula.Formula) Pair {
	with := func(tokens petri.Multiset) Pair {
		return Pair{s.arena.Add(core[proof.Left], tokens), s.arena.Add(core[proof.Right], tokens)}
	}
	refuted := func(p Pair) bool { return s.Formulas.Separating(f, p[proof.Left], p[proof.Right]) != formula.None }
	for {
		term := shared[sort.Search(len(shared)-1, func(i int) bool { return !refuted(with(shared[:i+1])) })]
		// Growing by half each time gets through large counts in few rounds.
		back := s.arena.Single(term.Place, min(term.Count, 1+min(core[proof.Left].Count(term.Place), core[proof.Right].Count(term.Place))/2))
		if core, shared = with(back), s.arena.Sub(shared, back); len(shared) == 0 || !refuted(core) {
			return core
		}
	}
}

// divide returns the pair divided by the greatest common divisor of its counts.
func (s *Search) divide(p Pair) (Pair, petri.Count) {
	var by petri.Count
	for _, side := range p {
		for _, term := range side {
			if by = gcd(by, term.Count); by == 1 {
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
