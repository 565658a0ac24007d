package tableau_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// clinic has two kinds of nurse, of which only one may inject.
var clinic = families.Sketch("waiting senior junior room triage_s triage_j hurt dressing_s dressing_j ill treated",
	"triage: waiting + senior -> triage_s", "triage: waiting + junior -> triage_j",
	"mild: triage_s -> hurt + senior", "mild: triage_j -> hurt + junior",
	"dress: hurt + senior + room -> dressing_s", "dress: hurt + junior + room -> dressing_j",
	"done: dressing_s -> treated + senior + room", "done: dressing_j -> treated + junior + room",
	"inject: ill + senior -> treated + senior")

func swapOfNurses() tableau.Question {
	return ask(clinic, "2*senior + 2*junior + 2*room", "senior + 3*junior + 2*room")
}

func TestANoIsToldAndCertifiedByItsPlainestReason(t *testing.T) {
	result := check(t, clinic, swapOfNurses(), tableau.Options{})
	firings, contexts := 0, 0
	for _, f := range result.Certificate.Formulas {
		if f.Fire != nil {
			firings++
		}
		contexts += min(len(f.Add), 1)
	}
	if len(result.Explanation.Lines) != 3 || firings != 2 || contexts != 1 {
		t.Errorf("%d firings and %d contexts are certified for %q", firings, contexts, result.Explanation.Lines)
	}

	// The sides are worth 80 and 81, and anything worth 8 buys.
	coins := families.Sketch("c1 c2 c4 shop",
		"buy: 4*c1 + c4 + shop -> 0", "buy: 2*c4 + shop -> 0", "buy: 8*c1 + shop -> 0", "buy: 4*c2 + shop -> 0",
		"buy: 4*c1 + 2*c2 + shop -> 0", "buy: 2*c1 + 3*c2 + shop -> 0", "buy: 2*c2 + c4 + shop -> 0",
		"buy: 6*c1 + c2 + shop -> 0", "buy: 2*c1 + c2 + c4 + shop -> 0")
	result = check(t, coins, ask(coins, "18*c1 + 21*c2 + 5*c4", "c1 + 20*c2 + 10*c4"), tableau.Options{})
	const count = "The right can then do buy 11 times in a row, and the left at most 10."
	lines := result.Explanation.Lines
	if !strings.HasSuffix(lines[1], count) || result.Certificate.Formulas[0].Run == nil {
		t.Errorf("got %q", lines)
	}
}

// expiring is a context that ends once it has been asked so many times.
type expiring struct {
	context.Context
	left *int
}

func (c expiring) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestTheSearchForAReasonCannotLoseTheVerdict(t *testing.T) {
	best := check(t, clinic, swapOfNurses(), tableau.Options{})
	var sizes []int // of the certificates, as the time grows
	for patience := 0; len(sizes) == 0 || sizes[len(sizes)-1] != len(best.Certificate.Formulas); patience++ {
		result, err := tableau.Check(expiring{t.Context(), new(patience)}, clinic, swapOfNurses(), tableau.Options{})
		switch {
		case err != nil:
			t.Fatal(err)
		case result.Verdict == proof.NotEquivalent && len(result.Explanation.Lines) >= 2:
			verify(t, clinic, result.Certificate)
			sizes = append(sizes, len(result.Certificate.Formulas))
		case len(sizes) > 0:
			t.Fatalf("more time gave %q", result.Explanation.Lines)
		}
	}
	if len(sizes) < 2 {
		t.Error("no verdict came before the plainest reason")
	}
	if result := check(t, clinic, swapOfNurses(), nodes(best.Statistics.Nodes)); result.Verdict != proof.NotEquivalent {
		t.Errorf("with just the nodes that the verdict takes: %q", result.Explanation.Lines)
	}
}

func TestLabelsOfTheirOwnAreBlamedOnlyIfTheyAreAllThatDiffers(t *testing.T) {
	named := *clinic
	named.Transitions = slices.Clone(clinic.Transitions)
	for i, info := range named.Transitions {
		named.Transitions[i].Label = petri.Label(info.ID)
	}
	q := ask(clinic, "senior", "junior")
	lines := check(t, &named, q, tableau.Options{}).Explanation.Lines
	if text := strings.Join(lines, " "); strings.Contains(text, "labels of their own") {
		t.Errorf("only a senior injects, but: %s", text)
	}
	named.Transitions = named.Transitions[:len(named.Transitions)-1]
	lines = check(t, &named, q, tableau.Options{}).Explanation.Lines
	var rules []petri.RelabelRule
	for _, rule := range strings.Split(lines[len(lines)-1], " --relabel ")[1:] {
		pattern, label, _ := strings.Cut(strings.Trim(rule, "'"), "=")
		rules = append(rules, petri.RelabelRule{Pattern: pattern, Label: label})
	}
	if len(rules) != 4 || check(t, &named, q, tableau.Options{Relabel: rules}).Verdict != proof.Equivalent {
		t.Errorf("got %q", lines)
	}
}

func TestAWeakNoNamesTheSilentStepThatCommits(t *testing.T) {
	net := families.Sketch("new open early undecided accepted refused",
		"take: new -> open", "pay: open -> 0", "cancel: open -> 0",
		"take: early -> undecided", "tau: undecided -> accepted", "tau: undecided -> refused",
		"pay: accepted -> 0", "cancel: refused -> 0")
	q := ask(net, "new", "early")
	q.Weak = true
	lines := check(t, net, q, tableau.Options{}).Explanation.Lines
	if len(lines) != 3 ||
		!strings.HasPrefix(lines[1], "The right does take by t4, and then commits by the silent step") {
		t.Errorf("got %q", lines)
	}
}
