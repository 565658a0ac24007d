package proof_test

// Each certificate here has a fault that one plausible slip in the verifier would let through.
// Random forgeries seldom meet these.

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// falseNo claims that the last formula, or a witness that is yet to be added, tells two markings apart.
func falseNo(net *petri.Net, left, right string, formulas ...proof.Formula) forgery {
	weak := len(formulas) > 0 && formulas[0].Weak != nil
	c := claimAbout(net, families.Resource(net, left), families.Resource(net, right), proof.Bisimilarity, weak)
	c.Formulas, c.Claims[0].Verdict, c.Claims[0].Formula = formulas, proof.NotEquivalent, proof.FormulaID(len(formulas))
	return forgery{c, []*petri.Net{net}}
}

func wantFault(t *testing.T, f forgery, want string) {
	t.Helper()
	err := f.verify(t.Context())
	if invalid, ok := errors.AsType[*proof.InvalidError](err); !ok || !strings.Contains(invalid.Fault, want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

var weakAThenB = []proof.Formula{
	{Weak: &proof.Fire{Label: "b"}},
	{Weak: &proof.Fire{Label: "a", Then: []proof.FormulaID{1}}},
}

func TestAWeakStepGoesOnThroughAMarkingThatIsKnownToHaveIt(t *testing.T) {
	net := families.Sketch("p q", "tau: p -> q", "b: q -> 0")
	wantFault(t, falseNo(net, "q", "p", weakAThenB[0]), "true of both sides")
}

func TestAWeakStepFirstTriesWhatItsLabelWouldDisable(t *testing.T) {
	net := families.Sketch("p key q spare", "a: p -> 0", "tau: p + key -> p + q", "tau: p + q -> p + key", "b: q -> 0")
	wantFault(t, falseNo(net, "p + key + spare", "p + q + spare", weakAThenB...), "true of both sides")
}

func TestASubstitutionSeesTheArcsThatEarlierOnesMade(t *testing.T) {
	pIsQ := proof.Substitution{Place: "p", By: proof.Tokens{"q": 1}, Through: "t1"}
	qIsR := proof.Substitution{Place: "q", By: proof.Tokens{"r": 1}, Through: "t2"}
	outputs := families.Sketch("p q r x y", "tau: p -> q", "tau: q -> r", "a: x -> p", "a: y -> r", "b: r -> 0")
	f := falseNo(outputs, "x", "y", weakAThenB...)
	f.Steps = []proof.Step{{Substitute: []proof.Substitution{pIsQ, qIsR}}}
	wantFault(t, f, "true of both sides")

	f = falseNo(families.Sketch("p q", "tau: q -> p", "b: p -> 0"), "p", "q", weakAThenB[0])
	f.Steps = []proof.Step{{Substitute: []proof.Substitution{pIsQ, {Place: "q"}}}}
	wantFault(t, f, `"t2" takes from "q"`)
}

func TestATransitionWithNoInputNeedsItsFlag(t *testing.T) {
	c := claimAbout(nil, nil, nil, proof.Bisimilarity, false)
	c.Steps, c.Claims[0].Join = []proof.Step{{Glue: &proof.Glue{}}}, []proof.Rewrite{{Lemma: 1, Times: 1}}
	c.Lemmas = []proof.Lemma{{Left: proof.Tokens{"first": 1}, Right: proof.Tokens{"second": 1}}}
	nets := []*petri.Net{families.Sketch("p"), families.Sketch("p", "a: 0 -> 0")}
	wantFault(t, forgery{c, nets}, `the attack by "second.t1"`)
	nets[0], nets[1] = nets[1], nets[0]
	c.Answers = []proof.Answer{{Lemma: 1, Attack: "first.t1", Answer: "first.t1", Join: c.Claims[0].Join}}
	wantFault(t, forgery{c, nets}, "the right cannot fire")
}

func TestALemmaWithADepthShrinksNoMarking(t *testing.T) {
	f := falseNo(families.Sketch("p q", "a: p -> 0", "a: q -> 0"), "p", "q", proof.Formula{Fire: &proof.Fire{Label: "a"}})
	f.Lemmas = []proof.Lemma{{Left: proof.Tokens{"p": 1}, Depth: new(proof.Depth(0))}}
	wantFault(t, f, "true of both sides")
}

func TestTrapsForAWitness(t *testing.T) {
	net := families.Sketch("p", "a: p -> 0")
	negative := proof.Phase{Weights: proof.Tokens{"p": -1}}
	f := falseNo(net, "p", "p")
	f.Claims[0].Witness = &proof.Witness{Phases: []proof.Phase{negative, {}}}
	wantFault(t, f, "greater than in the phase before")
	f.Claims[0].Witness.Side = 2
	wantFault(t, f, "the side is neither")

	f = falseNo(net, "0", "p")
	f.Claims[0].Witness = &proof.Witness{Phases: []proof.Phase{negative}, Refusal: &proof.Refusal{Label: "a"}}
	f.Claims[0].Depth = new(proof.Depth(0))
	wantFault(t, f, "deeper than 0")
}

func TestAFiringDoesNotWrapACountAround(t *testing.T) {
	net := families.Sketch("p q r", "a: p -> q", "a: r -> 0", "b: q -> q")
	f := falseNo(net, "p", "r",
		proof.Formula{Fire: &proof.Fire{Label: "b"}},
		proof.Formula{Add: proof.Tokens{"q": math.MaxInt64}, Fire: &proof.Fire{Label: "a", Then: []proof.FormulaID{1}}})
	f.Claims[0].Relation = proof.ResourceBisimilarity
	if err := f.verify(t.Context()); !errors.Is(err, petri.ErrOverflow) {
		t.Errorf("got %v", err)
	}
}
