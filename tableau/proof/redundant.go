package proof

// Why a redundant place z can go (Berthelot). Take weights y ≥ 0 on other places and a scale k ≥ 1, and
// call k·M(z) − y·M the surplus of M. Suppose that no firing lowers the surplus, and that each side of
// each claim has at least the surplus of pre(t), for every t that takes from z. Let a reachable M cover
// pre(t) on all places but z. Then
//
//	k·M(z) = surplus(M) + y·M ≥ surplus(pre(t)) + y·pre(t) = k·pre(t)(z),
//
// so z never disables t, and the net without z has the same firings. The weights must be on places that
// are still there, or two places could each excuse the other.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

func (s *subject) dropRedundant(rows []Redundancy) error {
	gone := map[petri.Place]bool{}
	err := eachRow(s.meter, "redundant place", rows, func(row Redundancy) error {
		z, errPlace := s.place(row.Place)
		weights, errWeights := s.multiset(row.Weights)
		if err := errors.Join(errPlace, errWeights); err != nil {
			return err
		}
		gone[z] = true
		if row.Scale < 1 || slices.ContainsFunc(weights, func(y petri.Term) bool { return gone[y.Place] }) {
			return errors.New("the scale must be positive, and the weights on places that remain")
		}
		return s.checkRedundant(z, row.Scale, weights)
	})
	if err == nil {
		s.without(gone, func(*petri.TransitionInfo) bool { return false })
	}
	return err
}

func (s *subject) checkRedundant(z petri.Place, scale petri.Count, weights petri.Multiset) error {
	product := func(a, b petri.Count) *big.Int { return new(big.Int).Mul(big.NewInt(int64(a)), big.NewInt(int64(b))) }
	surplus := func(m petri.Multiset) *big.Int {
		s.tick(1 + len(m))
		sum := product(scale, m.Count(z))
		for _, term := range m {
			sum.Sub(sum, product(weights.Count(term.Place), term.Count))
		}
		return sum
	}
	least := surplus(s.sides[0][Left])
	for _, sides := range s.sides {
		least = slices.MinFunc([]*big.Int{least, surplus(sides[Left]), surplus(sides[Right])}, (*big.Int).Cmp)
	}
	for t := range petri.Transition(len(s.net.Transitions)) {
		info := s.info(t)
		needed := surplus(info.Pre)
		switch {
		case surplus(info.Post).Cmp(needed) < 0:
			return fmt.Errorf("%.80q lowers its surplus", info.ID)
		case info.Pre.Count(z) > 0 && least.Cmp(needed) < 0:
			return fmt.Errorf("it could disable %.80q", info.ID)
		}
	}
	return nil
}
