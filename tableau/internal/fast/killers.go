package fast

// Pairs that differ in the same way, and only share different tokens, tend to fail for the same reason.
// So a new pair is first tried against the formulas that lately refuted such pairs. Game programs call
// this the killer heuristic.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxKillers is how many formulas are kept for one difference. Each costs two evaluations for a new pair.
const maxKillers = 6

// rememberKiller files a lemma's refutation under the difference of its sides.
func (s *Search) rememberKiller(p Pair, f formula.Formula) {
	difference := s.difference(p)
	if !s.uses(Killers) || difference[proof.Left].Equal(p[proof.Left]) {
		return
	}
	if s.killers == nil {
		s.killers = map[scratch.Key][]formula.Formula{}
	}
	key, _ := keyOf(difference)
	if s.killers[key] == nil {
		s.meter.Hold(96)
	}
	recent := s.killers[key]
	s.killers[key] = slices.Insert(recent[:min(len(recent), maxKillers-1)], 0, f)
}

// killerFor returns a formula that refutes the whole pair, or none. One that does moves to the front.
func (s *Search) killerFor(difference, whole Pair, scope equiv.Scope) formula.Formula {
	key, _ := keyOf(difference)
	recent := s.killers[key]
	for i, f := range recent {
		if !s.Formulas.Refutes(f, scope) {
			continue
		}
		found := s.lift(f, whole)
		if found != formula.None {
			copy(recent[1:], recent[:i])
			recent[0] = f
			return found
		}
	}
	return formula.None
}
