package fast

// With a single label, all that an observer can see is a stop. Markings that never stop are then alike,
// and each has a minimal part that keeps it going. Two kinds of lemma say so with few tokens: one such
// part equals another, and such a part absorbs a further token.

import (
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// deadlockFreeLemma proposes such a lemma for a pair whose sides never stop.
func (s *Search) deadlockFreeLemma(p Pair) (Pair, bool) {
	if len(s.net.Labels) > 1 || !s.uses(DeadlockFree) {
		return Pair{}, false
	}
	if !s.deadlockFree(p[proof.Left]) || !s.deadlockFree(p[proof.Right]) {
		return Pair{}, false
	}
	guess := Pair{s.minimalDeadlockFree(p[proof.Left]), s.minimalDeadlockFree(p[proof.Right])}
	if minimal := guess[proof.Left]; minimal.Equal(guess[proof.Right]) {
		spare := s.arena.Sub(p[orient(p)], minimal)
		guess[proof.Left] = s.arena.Add(minimal, s.arena.Single(spare[0].Place, 1))
	}
	return guess, true
}

func (s *Search) deadlockFree(m petri.Multiset) bool {
	return s.refuter.lifetimes.of(m).AtLeast == formula.Infinite
}

// minimalDeadlockFree takes tokens from m for as long as it still never stops.
func (s *Search) minimalDeadlockFree(m petri.Multiset) petri.Multiset {
	for _, term := range m {
		for _, keep := range [...]petri.Count{0, 1, term.Count / 2} {
			if keep >= term.Count {
				break
			}
			less := s.arena.Sub(m, s.arena.Single(term.Place, term.Count-keep))
			if s.deadlockFree(less) {
				m = less
				break
			}
		}
	}
	return m
}
