package explain

import (
	"context"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func TestWithNoBudgetAFormulaIsToldByItsLabels(t *testing.T) {
	net := families.Sketch("p q", "a: p -> q", "b: q -> 0", "c: q -> 0")
	ctx, cancel := context.WithCancel(t.Context())
	formulas := formula.NewTable(netindex.New(net, budget.New(ctx, 0, 0, nil)), nil)
	const a, b, c netindex.Label = 0, 1, 2
	parts := []formula.Formula{formulas.Trace([]netindex.Label{b, b}), formulas.Trace([]netindex.Label{c}).Not()}
	f := formulas.Fire(families.Resource(net, "q"), a, []formula.Formula{formulas.Fire(nil, a, parts)})
	cancel()
	no := &proof.Certificate{Claims: []proof.Claim{{Verdict: proof.NotEquivalent}}}
	lines := NewSpeaker(net, petri.NewNames(net)).Verdict(no, formulas, fast.Pair{}, f.Not()).Lines
	const want = "Only the right can (with q added) do a, a and reach a point where it [can do b, b] and [cannot do c]."
	if len(lines) != 2 || lines[1] != want {
		t.Errorf("got %q", lines)
	}
}

func TestASequenceFoldsRepeatsAndKeepsItsEnd(t *testing.T) {
	for words, want := range map[string]string{
		"a a b":             "a, a, b",
		"a a a a b":         "a 4 times, b",
		"c a b a b a b a":   "c, (a, b) 3 times, a",
		"a b c d e f g h i": "a, b, …, h, i",
	} {
		if got := sequence(strings.Fields(words), 4); got != want {
			t.Errorf("%s: got %s, want %s", words, got, want)
		}
	}
}

func TestOnlySilentCyclesAndPumpsMayDiverge(t *testing.T) {
	for transitions, want := range map[string]bool{
		"tau: p -> q; tau: q -> r; a: r -> p":   false,
		"tau: p + q -> q + r; tau: r -> q":      false,
		"tau: p -> q; tau: q -> r; tau: r -> p": true,
		"tau: p -> p + q":                       true,
		"tau: 0 -> p":                           true,
	} {
		if got := mayDiverge(families.Sketch("p q r", strings.Split(transitions, "; ")...)); got != want {
			t.Errorf("%s: got %v", transitions, got)
		}
	}
}
