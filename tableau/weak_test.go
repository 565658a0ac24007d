package tableau_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func weakly(q tableau.Question, relation proof.Relation) tableau.Question {
	q.Weak, q.Relation = true, relation
	return q
}

// Silent firings may never end, and the memory that a node budget allows for them takes long to fill.
var weakBudget = tableau.Options{Budget: tableau.Budget{Nodes: 1000, Memory: 1 << 20}}

func forRandomSilentCases(t *testing.T, n int, property func(r *rand.Rand, c families.Case)) {
	t.Helper()
	forRandomCases(t, n, func(r *rand.Rand, c families.Case) {
		silent := families.Silent(r, len(c.Net.Places), r.IntN(2) == 0)
		property(r, silent)
		if t.Failed() {
			t.Log(sketch(silent))
		}
	})
}

// A yes must survive the defining game, with contexts, and a no's formula must mean what it says.
func TestWeakVerdictsAgreeWithTheDefinitions(t *testing.T) {
	const rounds = 3
	seen := tally{}
	forRandomSilentCases(t, 900, func(r *rand.Rand, c families.Case) {
		relation := proof.Relation(r.IntN(3))
		got := check(t, c.Net, weakly(about(c), relation), weakBudget)
		kind := fmt.Sprint(relation, " ", got.Verdict)
		switch got.Verdict {
		case proof.Equivalent:
			if oracle.NewWeakStrata(c.Net, relation != proof.Bisimilarity).Level(c.Left, c.Right, rounds) < rounds {
				t.Error("the yes is wrong")
			}
			if slices.ContainsFunc(got.Certificate.Steps, func(s proof.Step) bool { return s.Shortcuts != nil }) {
				seen["shortcuts"]++
			}
		case proof.NotEquivalent:
			rows, f := got.Certificate.Formulas, got.Certificate.Claims[0].Formula
			ofLeft, leftKnown := oracle.HoldsWeakly(c.Net, rows, f, oracle.Dense(c.Left), 100)
			ofRight, rightKnown := oracle.HoldsWeakly(c.Net, rows, f, oracle.Dense(c.Right), 100)
			if !leftKnown || !rightKnown {
				kind = "unchecked"
			} else if ofLeft == ofRight {
				t.Error("the no is wrong")
			}
		case proof.Unknown:
			kind = "unknown"
		}
		seen[kind]++
	})
	t.Log(seen)
	for relation := range proof.Relation(3) {
		seen.atLeast(t, 20, fmt.Sprint(relation, " equivalent"), fmt.Sprint(relation, " not equivalent"))
	}
	seen.atLeast(t, 10, "shortcuts")
}

func TestTextbookWeakLaws(t *testing.T) {
	for name, c := range map[string]struct {
		net         *petri.Net
		left, right string
		want        proof.Verdict
	}{
		"a silent prefix": {families.Sketch("p q", "tau: p -> q", "a: q -> 0"), "p", "q", proof.Equivalent},
		"the trap": {
			families.Sketch("p x", "tau: p -> x", "tau: p -> 2*x", "a: x -> 0"), "p", "0", proof.NotEquivalent,
		},
		"Milner's second law": {
			families.Sketch("p q", "tau: p -> q", "a: p -> 0", "a: q -> 0"), "p", "q", proof.Equivalent,
		},
		"Milner's third law": {
			families.Sketch("p q x y", "a: p -> x", "a: p -> y", "a: q -> x", "b: x -> 0", "tau: x -> y", "c: y -> 0"),
			"p", "q", proof.Equivalent,
		},
		"a silent pump": {
			families.Sketch("p x q", "tau: p -> p + x", "a: x -> 0", "a: q -> q"), "p", "q", proof.Equivalent,
		},
		"a commitment": {
			families.Sketch("p q x", "a: p -> 0", "tau: p -> x", "b: x -> 0", "a: q -> 0", "b: q -> 0"),
			"p", "q", proof.NotEquivalent,
		},
		"divergence": {families.Sketch("p", "tau: p -> p"), "p", "0", proof.Equivalent},
		"the context helps the defender": {
			families.Sketch("p q x key", "a: p + key -> 0", "tau: q + key -> x", "a: x -> 0", "tau: x -> q + key"),
			"p", "q", proof.Equivalent,
		},
	} {
		seen := tally{}
		options := nodes(5000)
		options.Observer = &referee{t: t, nodes: map[event.NodeID]*treeNode{}, seen: seen}
		got := check(t, c.net, weakly(ask(c.net, c.left, c.right), proof.ResourceBisimilarity), options)
		if got.Verdict != c.want || seen["Open"] == 0 {
			t.Errorf("%s: got %q after %v", name, got.Explanation.Lines, seen)
		}
	}
}

func TestWeakEventsFollowTheRules(t *testing.T) {
	seen := tally{}
	forRandomSilentCases(t, 200, func(r *rand.Rand, c families.Case) {
		options := weakBudget
		options.Observer = &referee{t: t, nodes: map[event.NodeID]*treeNode{}, seen: seen}
		check(t, c.Net, weakly(about(c), proof.Relation(2*r.IntN(2))), options)
	})
	seen.atLeast(t, 20, "Stage", "Reduce", "no firing", "several firings")
}

// The search refutes this by a formula that the verifier could evaluate only by exhausting a silent pump.
func TestANodeBudgetEndsAWeakQuestion(t *testing.T) {
	net := families.Sketch("p3 p0 p2 p1", "a1: p3 -> p3 + p1", "tau: p2 -> p0", "tau: p1 -> p3 + p0", "a1: 0 -> p0",
		"tau: p1 -> p2", "a2: p0 -> 0", "a1: p1 -> 0", "tau: p1 -> 2*p1")
	got := check(t, net, weakly(ask(net, "p3", "0"), proof.ResourceBisimilarity), nodes(100))
	if got.Verdict == proof.Equivalent || got.Verdict == proof.Unknown && got.Reason != tableau.OutOfNodes {
		t.Errorf("got %q", got.Explanation.Lines)
	}
}

func TestAWeakQuestionHasNoDepthAndNoPaperStrategy(t *testing.T) {
	for field, q := range map[string]tableau.Question{
		"depth": {Weak: true, Depth: depth(2)}, "strategy": {Weak: true, Strategy: tableau.Paper},
	} {
		_, err := tableau.Check(t.Context(), shop, q, tableau.Options{})
		if input, ok := errors.AsType[*tableau.InputError](err); !ok || input.Field != field {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
