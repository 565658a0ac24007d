package proof_test

import (
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func twinned(net *petri.Net, left, right petri.Multiset, twins ...proof.Twin) *proof.Certificate {
	return &proof.Certificate{Version: proof.LatestVersion, Twins: twins, Claims: []proof.Claim{{
		Left: proof.TokensOf(net, left), Right: proof.TokensOf(net, right), Verdict: proof.Equivalent,
	}}}
}

func TestAcceptedTwinsAreEquivalent(t *testing.T) {
	const horizon = 3
	var accepted, refused int
	for seed := range uint64(3000) {
		r := families.Rand(seed)
		c := families.Twins(r, 2, seed%4 == 0)
		var twins []proof.Twin
		for _, id := range []string{"p0", "p1"} {
			twins = append(twins, proof.Twin{Place: id + "_", Of: id})
		}
		if seed%4 == 1 {
			twins[r.IntN(2)].Of = c.Net.Places[r.IntN(4)].ID
		}
		if seed%4 == 2 {
			info := &c.Net.Transitions[r.IntN(len(c.Net.Transitions))]
			info.Pre, _ = info.Pre.Add(info.Pre[:1])
		}
		err := proof.Verify(t.Context(), c.Net, twinned(c.Net, c.Left, c.Right, twins...), proof.Limits{})
		if err != nil && seed%4 == 0 {
			t.Fatalf("seed %d: the planted twins are refused: %v", seed, err)
		}
		if err != nil {
			refused++
			continue
		}
		accepted++
		strata := oracle.NewStrata(c.Net, true)
		for _, twin := range twins {
			if strata.Level(families.Resource(c.Net, twin.Place), families.Resource(c.Net, twin.Of),
				horizon) < horizon {
				t.Fatalf("seed %d: accepted %v", seed, twin)
			}
		}
	}
	if min(accepted, refused) < 700 {
		t.Errorf("%d were accepted, and %d refused", accepted, refused)
	}
}

func TestTwinsServeOnlyTheClaimsThatTheyProve(t *testing.T) {
	net := families.Sketch("p q r", "a: p -> q", "a: q -> p", "b: r -> r")
	for want, change := range map[string]func(*proof.Certificate){
		"":             func(*proof.Certificate) {},
		"still differ": func(c *proof.Certificate) { c.Claims[0].Right["p"]++ },
		"different moves": func(c *proof.Certificate) {
			c.Twins = append(c.Twins,
				proof.Twin{Place: "r", Of: "p"})
		},
		`no place "nowhere"`:  func(c *proof.Certificate) { c.Twins[0].Of = "nowhere" },
		"neither a weak":      func(c *proof.Certificate) { c.Claims[0].Weak = true },
		"nor steps":           func(c *proof.Certificate) { c.Steps = []proof.Step{{Unmarked: []string{"r"}}} },
		"fields of version 2": func(c *proof.Certificate) { c.Version = proof.Version },
	} {
		c := twinned(net, families.Resource(net, "p + q"), families.Resource(net, "2*p"),
			proof.Twin{Place: "q", Of: "p"})
		change(c)
		err := proof.Verify(t.Context(), net, c, proof.Limits{})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
