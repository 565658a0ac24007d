package match_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/match"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func TestAShuffledCopySharesEveryTransition(t *testing.T) {
	for seed := range uint64(50) {
		r := families.Rand(seed)
		net := families.Bounded(r, 2+r.IntN(30), "a", "b", "c")
		meter := budget.New(t.Context(), 0, 0, nil)
		got := match.Find(meter, [2]*petri.Net{net, families.Shuffled(r, net)}, budget.Endless)
		if got.Unshared != 0 || meter.Held() != 0 {
			t.Errorf("seed %d: %d transitions are unshared, and %d bytes held", seed, got.Unshared, meter.Held())
		}
		for p, q := range got.Partner[proof.Left] {
			if q != match.None && got.Partner[proof.Right][q] != petri.Place(p) {
				t.Errorf("seed %d: %v is not one to one", seed, got.Partner)
			}
		}
	}
}
