package proof

// Why dead transitions can go. Take a set of places that are empty on each side of each claim, such that
// every transition which adds to the set also takes from it (a siphon). While the set is empty none of
// those is enabled, so it stays empty. Without the set and the transitions that take from it, the
// claims' markings therefore have exactly the same firings.

import (
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

func (s *subject) dropDead(unmarked []string) error {
	siphon := map[petri.Place]bool{}
	for _, id := range unmarked {
		p, err := s.place(id)
		if err != nil {
			return err
		}
		s.hold(termBytes)
		siphon[p] = true
	}
	meets := func(m petri.Multiset) bool {
		s.tick(len(m))
		return slices.ContainsFunc(m, func(term petri.Term) bool { return siphon[term.Place] })
	}
	for i, sides := range s.sides {
		if meets(sides[Left]) || meets(sides[Right]) {
			return fmt.Errorf("claim %d has a token on a place that is said to be unmarked", i+1)
		}
	}
	for _, t := range s.net.Transitions {
		if meets(t.Post) && !meets(t.Pre) {
			return fmt.Errorf("%.80q can mark a place that is said to be unmarked", t.ID)
		}
	}
	s.without(siphon, func(t *petri.TransitionInfo) bool { return meets(t.Pre) })
	return nil
}
