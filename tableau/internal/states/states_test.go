package states_test

import (
	"fmt"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/states"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// decide returns the engine's verdict with its certificate, and for a no the depth of its formula.
func decide(
	tb testing.TB, net *petri.Net, pair fast.Pair, weak bool, turn budget.Work,
) (*proof.Certificate, proof.Depth) {
	meter := budget.New(tb.Context(), 0, 0, nil)
	index := netindex.New(net, meter)
	formulas := formula.NewTable(index, rewrite.NewSet(len(net.Places), meter))
	if weak {
		formulas.Weaken()
	}
	engine := states.New(index, formulas, pair)
	var outcome states.Outcome
	for ; outcome.Verdict == proof.Unknown; turn *= 2 {
		outcome = engine.Advance(turn)
	}
	claim := proof.Claim{
		Relation: proof.Bisimilarity, Verdict: outcome.Verdict, Weak: weak,
		Left: proof.TokensOf(net, pair[0]), Right: proof.TokensOf(net, pair[1]),
	}
	c := &proof.Certificate{Version: proof.LatestVersion, Steps: outcome.Steps, Classes: outcome.Classes}
	var depth proof.Depth
	if outcome.Verdict == proof.NotEquivalent {
		claim.Formula, depth = formulas.NewExporter(c).Export(outcome.Formula), formulas.Node(outcome.Formula).Depth
	}
	c.Claims = []proof.Claim{claim}
	return c, depth
}

func TestVerdictsAgreeWithBruteForceAndFormulasAreShallowest(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(4000) {
		r, weak := families.Rand(seed), seed%4 != 0
		net := families.Bounded(r, 2+r.IntN(5), "a", "b", petri.Tau, petri.Tau)
		pair := fast.Pair{net.Initial, families.Tokens(r, net, int(net.Initial.Size()))}
		want := oracle.Compare(oracle.Start(net), oracle.State{Net: net, Marking: oracle.Dense(pair[1])}, weak)
		c, depth := decide(t, net, pair, weak, 16)
		if err := proof.Verify(t.Context(), net, c, proof.Limits{}); err != nil || c.Claims[0].Verdict != want {
			t.Fatalf("seed %d: got %v and %v, want %v", seed, c.Claims[0].Verdict, err, want)
		}
		if !weak && want == proof.NotEquivalent &&
			oracle.NewStrata(net, false).Level(pair[0], pair[1], int(depth)) != int(depth)-1 {
			t.Fatalf("seed %d: a formula of depth %d is not the shallowest", seed, depth)
		}
		seen[fmt.Sprint(weak, " ", want, " ", len(c.Steps))]++
	}
	// Three steps are a weak yes that is not a branching one.
	for _, kind := range []string{
		"false equivalent 1", "false not equivalent 0", "true equivalent 1", "true equivalent 3", "true not equivalent 0",
	} {
		if seen[kind] < 3 {
			t.Errorf("too few cases were %q: %v", kind, seen)
		}
	}
}

func TestAShallowDifferenceIsFoundInAnEndlessSpace(t *testing.T) {
	net := families.Sketch("p q x y z heap", "grow: 0 -> heap",
		"a: p -> x", "b: x -> 0", "c: x -> 0", "a: q -> y", "a: q -> z", "b: y -> 0", "c: z -> 0")
	c, depth := decide(t, net, fast.Pair{families.Resource(net, "p"), families.Resource(net, "q")}, false, 16)
	if err := proof.Verify(t.Context(), net, c, proof.Limits{}); err != nil || depth != 2 {
		t.Errorf("got depth %d and %v", depth, err)
	}
}
