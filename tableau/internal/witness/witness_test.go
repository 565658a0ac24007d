package witness_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/witness"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// find returns a witness that the verifier has accepted, or nil.
func find(t *testing.T, c families.Case) (found *proof.Witness) {
	t.Helper()
	meter := budget.New(t.Context(), 0, 0, nil)
	err := meter.Run(func() {
		net := netindex.New(c.Net, meter)
		trace, side := witness.NewFinder(net, [2]petri.Multiset{c.Left, c.Right}).Next(1e6)
		if trace != nil {
			formulas := formula.NewTable(net, nil)
			found = formulas.ExportWitness(formulas.FromWitness(trace).NotIf(side == proof.Right))
		}
	})
	if err == nil && found != nil {
		err = proof.Verify(t.Context(), c.Net, &proof.Certificate{Version: proof.LatestVersion, Claims: []proof.Claim{{
			Left: proof.TokensOf(c.Net, c.Left), Right: proof.TokensOf(c.Net, c.Right),
			Verdict: proof.NotEquivalent, Witness: found,
		}}}, proof.Limits{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestEveryWitnessIsAccepted(t *testing.T) {
	found := 0
	for seed := range uint64(4000) {
		r := families.Rand(seed)
		c := families.Small(r, 2+r.IntN(5), seed%2 == 0)
		if seed%3 == 0 {
			c = families.Tangle(r, 3+r.IntN(4), true)
		}
		if seed%5 == 0 {
			c.Left, _ = c.Left.Scale(petri.MaxCount / 10)
		}
		if find(t, c) != nil {
			found++
		}
	}
	if found < 1500 {
		t.Errorf("only %d were found", found)
	}
}

func TestEachKindOfEnding(t *testing.T) {
	for name, c := range map[string]struct {
		net         *petri.Net
		left, right string
		phases      int
		refusal     bool
	}{
		"a burst of a shared label": {
			families.Sketch("p q r", "a: p + q -> 0", "a: q + r -> 0"), "9*p + q + r", "8*p + q + r", 1, false,
		},
		"a burst after gathering": {
			families.Sketch("p q", "x: p -> q", "x: q -> p", "a: q -> p"), "9*p", "8*p", 2, false,
		},
		"a burst before a source can help": {
			families.Sketch("p q", "x: 0 -> p", "x: p -> q", "a: q -> 0"), "9*p", "8*p", 2, false,
		},
		"a theft": {
			families.Sketch("idle busy lock", "x: idle + lock -> busy", "x: busy -> idle + lock", "a: lock -> lock"),
			"9*idle", "8*idle", 1, true,
		},
		"a standstill": {
			families.Sketch("p q", "a: p -> 2*q", "a: q -> p", "a: q -> 0"), "9*p", "28*q", 1, true,
		},
	} {
		left, right := families.Resource(c.net, c.left), families.Resource(c.net, c.right)
		w := find(t, families.Case{Net: c.net, Left: left, Right: right})
		if w == nil || len(w.Phases) != c.phases || (w.Refusal != nil) != c.refusal {
			t.Errorf("%s: got %+v", name, w)
		}
	}
}
