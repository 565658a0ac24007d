package proof_test

// Each test here makes up steps or proofs at random. Whatever the verifier accepts must be true by brute force.

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func claimAbout(net *petri.Net, left, right petri.Multiset, relation proof.Relation, weak bool) *proof.Certificate {
	return &proof.Certificate{Version: proof.LatestVersion, Claims: []proof.Claim{{
		Relation: relation, Verdict: proof.Equivalent, Weak: weak,
		Left: proof.TokensOf(net, left), Right: proof.TokensOf(net, right),
	}}}
}

func stateOf(net *petri.Net, m petri.Multiset) oracle.State {
	return oracle.State{Net: net, Marking: oracle.Dense(m)}
}

func anyPlace(r *rand.Rand, net *petri.Net) string { return net.Places[r.IntN(len(net.Places))].ID }

func anySequence(r *rand.Rand, net *petri.Net, most int) (ids []string) {
	for range r.IntN(most + 1) {
		ids = append(ids, net.Transitions[r.IntN(len(net.Transitions))].ID)
	}
	return ids
}

func anyTokens(r *rand.Rand, net *petri.Net) proof.Tokens {
	return proof.TokensOf(net, families.Tokens(r, net, r.IntN(3)))
}

func substituting(r *rand.Rand, net *petri.Net, reason func(*proof.Substitution)) (step proof.Step) {
	for range 1 + r.IntN(2) {
		row := proof.Substitution{Place: anyPlace(r, net), By: anyTokens(r, net)}
		reason(&row)
		step.Substitute = append(step.Substitute, row)
	}
	return step
}

var forgers = map[string]struct {
	weak  bool
	forge func(*rand.Rand, *petri.Net) proof.Step
}{
	"unmarked": {false, func(r *rand.Rand, net *petri.Net) proof.Step {
		return proof.Step{Unmarked: []string{anyPlace(r, net), anyPlace(r, net)}}
	}},
	"redundant": {false, func(r *rand.Rand, net *petri.Net) (step proof.Step) {
		for range 1 + r.IntN(2) {
			row := proof.Redundancy{Place: anyPlace(r, net), Scale: petri.Count(r.IntN(4) - 1), Weights: anyTokens(r, net)}
			if r.IntN(8) == 0 {
				row.Weights = proof.Tokens{anyPlace(r, net): -1}
			}
			step.Redundant = append(step.Redundant, row)
		}
		return step
	}},
	"an unused place": {true, func(r *rand.Rand, net *petri.Net) proof.Step {
		return substituting(r, net, func(*proof.Substitution) {})
	}},
	"a lone silent transition": {true, func(r *rand.Rand, net *petri.Net) proof.Step {
		return substituting(r, net, func(row *proof.Substitution) { row.Through = net.Transitions[r.IntN(len(net.Transitions))].ID })
	}},
	"a silent cycle": {true, func(r *rand.Rand, net *petri.Net) proof.Step {
		// Chance alone would seldom give a way back.
		forth, back := &net.Transitions[0], &net.Transitions[1]
		back.Pre, back.Post = forth.Post, forth.Pre
		return substituting(r, net, func(row *proof.Substitution) {
			row.Forth, row.Back = append(anySequence(r, net, 1), forth.ID), append(anySequence(r, net, 1), back.ID)
			if r.IntN(2) == 0 {
				row.By = proof.TokensOf(net, forth.Post)
			}
		})
	}},
	"shortcuts": {true, func(r *rand.Rand, net *petri.Net) proof.Step {
		return proof.Step{Shortcuts: []proof.Shortcut{
			{ID: "one", Sequence: anySequence(r, net, 3)},
			{ID: "two", Sequence: append(anySequence(r, net, 1), "one")},
		}}
	}},
}

func TestAnAcceptedStepKeepsTheBehaviourOfBothSides(t *testing.T) {
	const wanted, tries = 100, 100_000
	for name, forger := range forgers {
		accepted, r := 0, families.Rand(1)
		for try := 0; try < tries && accepted < wanted; try++ {
			net := families.Bounded(r, 2+r.IntN(2), "a", "b", petri.Tau, petri.Tau)
			if r.IntN(2) == 0 {
				net = families.WithRedundantPlace(r, net)
			}
			before := [2]petri.Multiset{net.Initial, families.Tokens(r, net, r.IntN(4))}
			c := claimAbout(net, before[0], before[1], proof.Bisimilarity, forger.weak)
			c.Steps = []proof.Step{forger.forge(r, net)}
			derived, after, err := proof.Derive(t.Context(), c, proof.Limits{}, net)
			if err != nil {
				continue
			}
			accepted++
			for side := range before {
				if oracle.Compare(stateOf(net, before[side]), stateOf(derived, after[side]), forger.weak) == proof.NotEquivalent {
					t.Fatalf("%s: %+v changes %v in %+v", name, c.Steps, before[side], net)
				}
			}
		}
		if accepted < wanted {
			t.Errorf("%s: only %d forgeries were accepted", name, accepted)
		}
	}
}

func TestEveryMatchingKeepsTheBehaviourOfBothNets(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range uint64(2000) {
		r := families.Rand(seed)
		nets := [2]*petri.Net{families.Silent(r, 1+r.IntN(4), false).Net}
		nets[1] = families.Edited(r, nets[0])
		glue := &proof.Glue{}
		for _, place := range nets[0].Places {
			if second := [...]string{"", place.ID, place.ID, anyPlace(r, nets[1])}[r.IntN(4)]; second != "" {
				glue.Matches = append(glue.Matches, proof.Match{First: place.ID, Second: second})
			}
		}
		c := claimAbout(nil, nil, nil, proof.Bisimilarity, false)
		c.Steps = []proof.Step{{Glue: glue}}
		glued, sides, err := proof.Derive(t.Context(), c, proof.Limits{}, nets[0], nets[1])
		if err != nil {
			refused++
			continue
		}
		for side, net := range nets {
			switch oracle.Compare(oracle.Start(net), stateOf(glued, sides[side]), false) {
			case proof.NotEquivalent:
				t.Fatalf("seed %d: %+v changes net %d", seed, glue, side+1)
			case proof.Equivalent:
				accepted++
			case proof.Unknown:
			}
		}
	}
	if accepted < 500 || refused < 50 {
		t.Errorf("%d nets were checked, and %d matchings refused", accepted, refused)
	}
}

func reachable(net *petri.Net, roots ...petri.Multiset) int {
	var markings []oracle.Marking
	meet := func(m oracle.Marking) {
		if !slices.Contains(markings, m) {
			markings = append(markings, m)
		}
	}
	for _, m := range roots {
		meet(oracle.Dense(m))
	}
	for i := 0; i < len(markings); i++ {
		for _, f := range oracle.Firings(net, markings[i]) {
			meet(f.To)
		}
	}
	return len(markings)
}

func TestAnAcceptedPartitionKeepsTheBehaviourOfBothSides(t *testing.T) {
	merged, apart := 0, 0
	for seed := range uint64(20_000) {
		r, weak := families.Rand(seed), seed%2 == 0
		net := families.Bounded(r, 2+r.IntN(3), "a", petri.Tau)
		before := [2]petri.Multiset{families.Tokens(r, net, 1+r.IntN(2)), families.Tokens(r, net, 1+r.IntN(2))}
		c := claimAbout(net, before[0], before[1], proof.Bisimilarity, weak)
		c.Steps = []proof.Step{{Quotient: &proof.Quotient{}}}
		for range reachable(net, before[:]...) {
			c.Classes = append(c.Classes, proof.ClassID(1+r.IntN(3)))
		}
		if proof.Verify(t.Context(), net, c, proof.Limits{}) == nil {
			merged++
			if oracle.Compare(stateOf(net, before[0]), stateOf(net, before[1]), weak) != proof.Equivalent {
				t.Fatalf("seed %d: %v proves a false claim", seed, c.Classes)
			}
		} else if quotient, after, err := proof.Derive(t.Context(), c, proof.Limits{}, net); err == nil {
			apart++
			for side := range before {
				if oracle.Compare(stateOf(net, before[side]), stateOf(quotient, after[side]), weak) != proof.Equivalent {
					t.Fatalf("seed %d: %v changes side %d", seed, c.Classes, side)
				}
			}
		}
	}
	if merged < 300 || apart < 300 {
		t.Errorf("%d partitions proved the claim, and %d others were stable", merged, apart)
	}
}

// Such a quotient explores the two nets where they are, and must do just what it would on the glued net.
func TestAQuotientStraightAfterAnEmptyGlueIsThatOfTheGluedNet(t *testing.T) {
	merged, apart := 0, 0
	for seed := range uint64(20_000) {
		r, weak := families.Rand(seed), seed%2 == 0
		nets := [2]*petri.Net{families.Bounded(r, 1+r.IntN(3), "a", petri.Tau), families.Bounded(r, 2, petri.Tau, "a")}
		c := claimAbout(nil, nil, nil, proof.Bisimilarity, weak)
		c.Steps = []proof.Step{{Glue: &proof.Glue{}}}
		glued, sides, err := proof.Derive(t.Context(), c, proof.Limits{}, nets[:]...)
		if err != nil {
			t.Fatal(err)
		}
		onGlued := claimAbout(glued, sides[proof.Left], sides[proof.Right], proof.Bisimilarity, weak)
		onGlued.Steps = []proof.Step{{Quotient: &proof.Quotient{}}}
		for range reachable(glued, sides[:]...) {
			onGlued.Classes = append(onGlued.Classes, proof.ClassID(1+r.IntN(2)))
		}
		c.Steps, c.Classes = append(c.Steps, onGlued.Steps...), onGlued.Classes
		want, wantSides, wantErr := proof.Derive(t.Context(), onGlued, proof.Limits{}, glued)
		got, gotSides, err := proof.Derive(t.Context(), c, proof.Limits{}, nets[:]...)
		if (err == nil) != (wantErr == nil) || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(gotSides, wantSides) {
			t.Fatalf("seed %d: got %+v and %v, want %+v and %v", seed, got, err, want, wantErr)
		}
		if proof.VerifyComparison(t.Context(), nets[0], nets[1], c, proof.Limits{}) == nil {
			merged++
			if oracle.Compare(oracle.Start(nets[0]), oracle.Start(nets[1]), weak) != proof.Equivalent {
				t.Fatalf("seed %d: %v proves a false claim", seed, c.Classes)
			}
		} else if err == nil {
			apart++
		}
	}
	if merged < 100 || apart < 100 {
		t.Errorf("%d partitions proved the claim, and %d others were stable", merged, apart)
	}
}

func TestWeakFormulasMeanWhatTheySay(t *testing.T) {
	separated, agreed := 0, 0
	for seed := range uint64(3000) {
		r := families.Rand(seed)
		net := families.Silent(r, 3+r.IntN(4), false).Net
		labels := append(net.Labels(), petri.Tau)
		var rows []proof.Formula
		for i := range 1 + r.IntN(5) {
			row := proof.Formula{Weak: &proof.Fire{Label: labels[r.IntN(len(labels))]}}
			for j := 0; i > 0 && j <= r.IntN(2); j++ {
				row.Weak.Then = append(row.Weak.Then, proof.FormulaID(max(1, i-r.IntN(2))))
			}
			if i > 0 && r.IntN(3) == 0 {
				row = proof.Formula{Negate: proof.FormulaID(i)}
			}
			if r.IntN(4) == 0 {
				row.Add = anyTokens(r, net)
			}
			rows = append(rows, row)
		}
		left, right, top := families.Tokens(r, net, 5), families.Tokens(r, net, r.IntN(4)), proof.FormulaID(len(rows))
		ofLeft, leftKnown := oracle.HoldsWeakly(net, rows, top, oracle.Dense(left), 60)
		ofRight, rightKnown := oracle.HoldsWeakly(net, rows, top, oracle.Dense(right), 60)
		if !leftKnown || !rightKnown {
			continue
		}
		c := claimAbout(net, left, right, proof.ResourceBisimilarity, true)
		c.Formulas, c.Claims[0].Verdict, c.Claims[0].Formula = rows, proof.NotEquivalent, top
		err := proof.Verify(t.Context(), net, c, proof.Limits{Memory: 1 << 20})
		switch {
		case errors.Is(err, proof.ErrMemory):
		case (err == nil) != (ofLeft != ofRight):
			t.Fatalf("seed %d: got %v for a formula that is %t and %t", seed, err, ofLeft, ofRight)
		case err == nil:
			separated++
		default:
			agreed++
		}
	}
	if separated < 150 || agreed < 300 {
		t.Errorf("%d formulas separated, and %d did not", separated, agreed)
	}
}
