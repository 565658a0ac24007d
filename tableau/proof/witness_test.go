package proof_test

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func witnessed(net *petri.Net, left, right petri.Multiset, w *proof.Witness) *proof.Certificate {
	return &proof.Certificate{Version: proof.LatestVersion, Claims: []proof.Claim{{
		Left: proof.TokensOf(net, left), Right: proof.TokensOf(net, right), Verdict: proof.NotEquivalent, Witness: w,
	}}}
}

// hasTrace tries every transition with each label.
func hasTrace(net *petri.Net, m petri.Multiset, w *proof.Witness) bool {
	layer := map[oracle.Marking]bool{oracle.Dense(m): true}
	advance := func(add proof.Tokens, results func(oracle.Marking) []oracle.Marking) {
		next := map[oracle.Marking]bool{}
		for at := range layer {
			for p, info := range net.Places {
				at[p] += int32(add[info.ID])
			}
			for _, result := range results(at) {
				next[result] = true
			}
		}
		layer = next
	}
	show := func(label petri.Label, at oracle.Marking) (results []oracle.Marking) {
		for _, firing := range oracle.Firings(net, at) {
			if firing.Label == label {
				results = append(results, firing.To)
			}
		}
		return results
	}
	labels := map[string]petri.Label{}
	for _, info := range net.Transitions {
		labels[info.ID] = info.Label
	}
	for _, phase := range w.Phases {
		advance(phase.Add, func(at oracle.Marking) []oracle.Marking { return []oracle.Marking{at} })
		for _, f := range phase.Firings {
			for range f.Times {
				advance(nil, func(at oracle.Marking) []oracle.Marking { return show(labels[f.Transition], at) })
			}
		}
	}
	if w.Refusal != nil {
		advance(w.Refusal.Add, func(at oracle.Marking) []oracle.Marking {
			if len(show(w.Refusal.Label, at)) > 0 {
				return nil
			}
			return []oracle.Marking{at}
		})
	}
	return len(layer) > 0
}

// randomWitness mostly follows a run from m, and mostly lowers its weights.
func randomWitness(r *rand.Rand, net *petri.Net, m petri.Multiset) *proof.Witness {
	token := func() petri.Multiset {
		return petri.Multiset{{Place: petri.Place(r.IntN(len(net.Places))), Count: 1}}[:r.IntN(3)/2]
	}
	w, weights := &proof.Witness{}, proof.Tokens{}
	for _, info := range net.Places {
		weights[info.ID] = petri.Count(r.IntN(4) - r.IntN(2))
	}
	for range 1 + r.IntN(2) {
		add := token()
		m, _ = m.Add(add)
		phase := proof.Phase{Add: proof.TokensOf(net, add), Weights: maps.Clone(weights)}
		for range r.IntN(6) {
			info, times := net.Transitions[r.IntN(len(net.Transitions))], petri.Count(1+r.IntN(2))
			after, err := m.Replace(info.Pre, info.Post, times)
			if err == nil || r.IntN(20) == 0 {
				m = after
				phase.Firings = append(phase.Firings, proof.Firing{Transition: info.ID, Times: times})
			}
		}
		w.Phases = append(w.Phases, phase)
		weights[net.Places[r.IntN(len(net.Places))].ID] += petri.Count(r.IntN(5) - 3)
	}
	if r.IntN(2) == 0 {
		label := net.Transitions[r.IntN(len(net.Transitions))].Label
		w.Refusal = &proof.Refusal{Add: proof.TokensOf(net, token()), Label: label}
	}
	return w
}

func TestAnAcceptedWitnessIsATraceOfOneSideOnly(t *testing.T) {
	var plain, phased, refusing int
	for seed := range uint64(40_000) {
		r := families.Rand(seed)
		c := families.Small(r, 2+r.IntN(2), seed%2 == 0)
		w := randomWitness(r, c.Net, c.Left)
		if proof.Verify(t.Context(), c.Net, witnessed(c.Net, c.Left, c.Right, w), proof.Limits{}) != nil {
			continue
		}
		if !hasTrace(c.Net, c.Left, w) || hasTrace(c.Net, c.Right, w) {
			t.Fatalf("seed %d: accepted %+v", seed, w)
		}
		switch {
		case w.Refusal != nil:
			refusing++
		case len(w.Phases) > 1:
			phased++
		default:
			plain++
		}
	}
	if min(plain, phased, refusing) < 30 {
		t.Errorf("too few were accepted: %d, %d and %d", plain, phased, refusing)
	}
}

func TestAWitnessServesOnlyTheClaimsThatItProves(t *testing.T) {
	net := families.Sketch("idle busy key", "go: idle -> busy", "go: busy -> idle", "ring: busy + key -> idle")
	left, right := families.Resource(net, "2*idle"), families.Resource(net, "idle")
	phases := func(c *proof.Certificate) []proof.Phase { return c.Claims[0].Witness.Phases }
	for want, change := range map[string]func(*proof.Certificate){
		"":                      func(c *proof.Certificate) { c.Claims[0].Depth = new(proof.Depth(4)) },
		"deeper than 3":         func(c *proof.Certificate) { c.Claims[0].Depth = new(proof.Depth(3)) },
		"adds tokens, which":    func(c *proof.Certificate) { c.Claims[0].Relation = proof.Bisimilarity },
		"after a firing":        func(c *proof.Certificate) { c.Claims[0].Relation = proof.ResourceSimilarity },
		"weak claim":            func(c *proof.Certificate) { c.Claims[0].Weak = true },
		"fields of version 2":   func(c *proof.Certificate) { c.Version = proof.Version },
		"cannot fire":           func(c *proof.Certificate) { c.Claims[0].Witness.Side = proof.Right },
		"do not show":           func(c *proof.Certificate) { c.Claims[0].Witness.Phases = nil },
		"fires -1 times":        func(c *proof.Certificate) { phases(c)[0].Firings[0].Times = -1 },
		"greater than":          func(c *proof.Certificate) { phases(c)[1].Weights["busy"] = 2 },
		"need not end empty":    func(c *proof.Certificate) { phases(c)[1].Weights["idle"] = -1 },
		`no place "nowhere"`:    func(c *proof.Certificate) { phases(c)[1].Weights["nowhere"] = 1 },
		"does not fit in 63 bi": func(c *proof.Certificate) { phases(c)[0].Weights["idle"] = math.MinInt64 },
	} {
		c := witnessed(net, left, right, &proof.Witness{Phases: []proof.Phase{
			{Firings: []proof.Firing{{Transition: "t1", Times: 2}}, Weights: proof.Tokens{"idle": 1, "busy": 1}},
			{Firings: []proof.Firing{{Transition: "t3", Times: 2}}, Weights: proof.Tokens{"busy": 1}},
		}})
		phases(c)[1].Add = proof.Tokens{"key": 2}
		change(c)
		var file bytes.Buffer
		errWrite := c.Write(&file)
		c, errParse := proof.Parse(file.Bytes())
		if err := errors.Join(errWrite, errParse); err != nil {
			t.Fatal(err)
		}
		err := proof.Verify(t.Context(), net, c, proof.Limits{})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
