package proof_test

import (
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// naive evaluates a counting formula over every interleaving.
func naive(net *petri.Net, f proof.Formula, measure proof.Measure, m petri.Multiset) bool {
	var labels []petri.Label
	var firings petri.Count
	switch {
	case f.Run != nil:
		labels, firings = f.Run.Labels, f.Run.Firings
	case f.Halt != nil:
		labels, firings = f.Halt.Labels, f.Halt.Firings
	default:
		labels, firings = measure.Labels, f.Distance.Firings
	}
	layer := map[oracle.Marking]bool{oracle.Dense(m): true}
	for step := petri.Count(0); len(layer) > 0 && step <= firings; step++ {
		if f.Run != nil && step == firings {
			return true
		}
		next := map[oracle.Marking]bool{}
		for at := range layer {
			disabled := true
			for _, firing := range oracle.Firings(net, at) {
				chosen := labels == nil || slices.Contains(labels, firing.Label)
				if disabled = disabled && !chosen; chosen || f.Distance != nil {
					next[firing.To] = true
				}
			}
			if disabled && f.Run == nil {
				return true
			}
		}
		layer = next
	}
	return false
}

// The verifier takes short cuts for these formulas: stubborn sets, firing in bulk, and weighted sums.
func TestCountingFormulasMeanWhatTheySay(t *testing.T) {
	separated := map[uint64]int{}
	for seed := range uint64(30_000) {
		r := families.Rand(seed)
		c := families.Small(r, 2+r.IntN(4), seed%2 == 0)
		c.Left, _ = c.Left.Scale(1 + petri.Count(r.IntN(3)))
		run := proof.Run{Labels: [][]petri.Label{nil, {"a0"}, {"a1", "a0"}}[r.IntN(3)], Firings: petri.Count(r.IntN(8))}
		f := []proof.Formula{{Run: &run}, {Halt: &run}, {Distance: &proof.Distance{Measure: 1, Firings: run.Firings}}}[seed%3]
		certificate := refutation(c.Net, c.Left, c.Right, f)
		measure := proof.Measure{Labels: run.Labels}
		if f.Distance != nil {
			certificate.Measures = []proof.Measure{measure}
		}
		want := naive(c.Net, f, measure, c.Left) != naive(c.Net, f, measure, c.Right) && (f.Distance == nil || c.Net.CommunicationFree())
		if err := proof.Verify(t.Context(), c.Net, certificate, proof.Limits{}); (err == nil) != want {
			t.Fatalf("seed %d: %v, but the formula separates the sides: %t", seed, err, want)
		}
		if want {
			separated[seed%3]++
		}
	}
	if min(separated[0], separated[1], separated[2]) < 500 {
		t.Errorf("too few formulas separated their pairs: %v", separated)
	}
}

// A measure of changes has no simple meaning to compare with, but it must never separate a bisimilar pair.
func TestRefinedMeasuresSeparateOnlyWhatDiffers(t *testing.T) {
	accepted := 0
	for seed := range uint64(30_000) {
		r := families.Rand(seed)
		c := families.Small(r, 2+r.IntN(3), false)
		certificate := refutation(c.Net, c.Left, c.Right, proof.Formula{Distance: &proof.Distance{Measure: 2, Firings: petri.Count(r.IntN(2))}})
		certificate.Measures = []proof.Measure{
			{Labels: [][]petri.Label{nil, {"a0"}}[r.IntN(2)]},
			{Changes: []proof.Change{{Measure: 1, By: petri.Count(r.IntN(3) - 1)}}},
		}
		if proof.Verify(t.Context(), c.Net, certificate, proof.Limits{}) != nil {
			continue
		}
		const horizon = 24
		if accepted++; oracle.NewStrata(c.Net, false).Level(c.Left, c.Right, horizon) == horizon {
			t.Fatalf("seed %d: the sides agree to depth %d", seed, horizon)
		}
	}
	if accepted < 500 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func refutation(net *petri.Net, left, right petri.Multiset, formulas ...proof.Formula) *proof.Certificate {
	return &proof.Certificate{Version: proof.Version, Formulas: formulas, Claims: []proof.Claim{{
		Left: proof.TokensOf(net, left), Right: proof.TokensOf(net, right), Verdict: proof.NotEquivalent, Formula: proof.FormulaID(len(formulas)),
	}}}
}
