package tableau_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// compare also verifies the certificate afresh.
func compare(
	t *testing.T, first, second *petri.Net, q tableau.CompareQuestion, options tableau.Options,
) tableau.CompareResult {
	t.Helper()
	result, err := tableau.Compare(t.Context(), first, second, q, options)
	if err == nil && result.Certificate != nil {
		err = proof.VerifyComparison(t.Context(), first, second, result.Certificate, proof.Limits{})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, sketchBoth(first, second))
	}
	if len(result.Explanation.Lines) == 0 || (result.Certificate == nil) != (result.Reason != tableau.NoReason) {
		t.Fatalf("got %+v", result)
	}
	return result
}

func sketchBoth(first, second *petri.Net) string {
	return sketch(families.Case{Net: first, Left: first.Initial}) +
		sketch(families.Case{Net: second, Left: second.Initial})
}

func marked(initial, places string, transitions ...string) *petri.Net {
	net := families.Sketch(places, transitions...)
	net.Initial = families.Resource(net, initial)
	return net
}

// forRandomVersions runs a property on seeded pairs of small bounded nets, every other one under --weak.
func forRandomVersions(
	t *testing.T, n int, property func(r *rand.Rand, first, second *petri.Net, q tableau.CompareQuestion),
) {
	t.Helper()
	n *= *seedFactor
	if testing.Short() {
		n /= 4
	}
	for seed := range n {
		r := families.Rand(uint64(seed))
		first, second := families.Versions(r, "a", "b", petri.Tau)
		property(r, first, second, tableau.CompareQuestion{Weak: seed%2 == 0})
		if t.Failed() {
			t.Fatalf("seed %d\n%s", seed, sketchBoth(first, second))
		}
	}
}

func TestComparisonsOfBoundedNetsAgreeWithBruteForce(t *testing.T) {
	seen := tally{}
	forRandomVersions(t, 600, func(r *rand.Rand, first, second *petri.Net, q tableau.CompareQuestion) {
		want := oracle.Compare(oracle.Start(first), oracle.Start(second), q.Weak)
		if want == proof.Unknown {
			return
		}
		got := compare(t, first, second, q, tableau.Options{})
		if got.Verdict != want {
			t.Errorf("got %v, want %v", got.Verdict, want)
		}
		seen[fmt.Sprint(q.Weak, " ", want)]++
		if !got.EveryMarking {
			return
		}
		a, b := oracle.State{Net: first}, oracle.State{Net: second}
		for _, match := range got.Matches {
			count := r.Int32N(2)
			a.Marking[match.First], b.Marking[match.Second] = count, count
		}
		seen["every marking"]++
		if oracle.Compare(a, b, q.Weak) == proof.NotEquivalent {
			t.Errorf("the nets differ from %v and %v", a.Marking, b.Marking)
		}
	})
	seen.atLeast(t, 30, "true equivalent", "true not equivalent", "false equivalent", "false not equivalent",
		"every marking")
}

func TestACertificateIsRefusedForAPairOnWhichItsClaimIsFalse(t *testing.T) {
	seen := tally{}
	forRandomVersions(t, 300, func(r *rand.Rand, first, second *petri.Net, q tableau.CompareQuestion) {
		c := compare(t, first, second, q, nodes(10_000)).Certificate
		for i := 0; c != nil && i < 6; i++ {
			other := families.Edited(r, second)
			if i%3 == 0 {
				other.Initial = families.Tokens(r, other, 2)
			}
			truth := oracle.Compare(oracle.Start(first), oracle.Start(other), q.Weak)
			if truth == proof.Unknown || truth == c.Claims[0].Verdict {
				continue
			}
			seen[truth.String()]++
			err := proof.VerifyComparison(t.Context(), first, other, c, proof.Limits{})
			if _, invalid := errors.AsType[*proof.InvalidError](err); !invalid {
				t.Errorf("got %v for\n%s", err, sketchBoth(first, other))
			}
		}
	})
	seen.atLeast(t, 10, "equivalent", "not equivalent")
}

// These nets have far too many markings to explore, so only gluing can say yes.
func TestVersionsOfALargeNetAreProvedWithoutExploring(t *testing.T) {
	changes := map[string]families.Change{
		"copy": families.Shuffled, "twin": families.Twinned,
		"redundant": families.WithRedundantPlace, "padded": families.Padded,
	}
	for name, change := range changes {
		for seed := range uint64(12) {
			r := families.Rand(seed)
			first := families.Bounded(r, 40, "a", "b", "c")
			first.Initial = families.Tokens(r, first, 200)
			if seed == 0 { // a symmetric net
				c := families.Philosophers(r, 20, true)
				first, c.Net.Initial = c.Net, c.Left
			}
			second := families.Shuffled(r, change(r, first))
			got := compare(t, first, second, tableau.CompareQuestion{Weak: name == "padded"}, nodes(15_000))
			if got.Verdict != proof.Equivalent || len(got.Certificate.Classes) > 0 ||
				name == "copy" && !got.EveryMarking {
				t.Errorf("%s, seed %d: %q", name, seed, got.Explanation.Lines)
			}
		}
	}
}

func TestDeadTransitionsDoNotSpoilAComparison(t *testing.T) {
	first := marked("p", "p q", "a: p -> p + q", "b: q -> 0", "c: p + 3*q -> p")
	second := marked("p", "p q never", "a: p -> p + q", "b: q -> 0", "c: p + 3*q -> p", "d: never + q -> 2*never")
	if got := compare(t, first, second, tableau.CompareQuestion{}, nodes(10_000)); got.Verdict != proof.Equivalent {
		t.Errorf("got %q", got.Explanation.Lines)
	}
}

func TestFinishingCanBeMadeVisible(t *testing.T) {
	finishes, stuck := marked("in", "in out", "a: in -> out"), marked("in", "in out lost", "a: in -> lost")
	got := compare(t, finishes, stuck, tableau.CompareQuestion{}, tableau.Options{})
	if got.Verdict != proof.Equivalent {
		t.Errorf("got %q", got.Explanation.Lines)
	}
	finishes.Final = families.Resource(finishes, "out")
	_, err := tableau.Compare(t.Context(), finishes, stuck, tableau.CompareQuestion{Finish: true}, tableau.Options{})
	if input, ok := errors.AsType[*tableau.InputError](err); !ok || input.Field != "second" {
		t.Errorf("got %v", err)
	}
	stuck.Final = families.Resource(stuck, "out")
	// The label for finishing comes after the relabelling, so it cannot be hidden.
	hideAll := tableau.Options{Relabel: []petri.RelabelRule{{Pattern: ".*", Label: "tau"}}}
	got = compare(t, finishes, stuck, tableau.CompareQuestion{Finish: true, Weak: true}, hideAll)
	if got.Verdict != proof.NotEquivalent || !got.Certificate.Finish {
		t.Errorf("got %q", got.Explanation.Lines)
	}
}

// counters is two unbounded nets that are bisimilar for a reason that no method can see: one counts in twos.
func counters() (first, second *petri.Net) {
	return marked("0", "n", "up: 0 -> n", "down: n -> 0"), marked("even", "twos even odd",
		"up: even -> odd", "up: odd -> even + twos", "down: odd -> even", "down: even + twos -> odd")
}

func TestAnUnknownComparisonSaysWhatWasTried(t *testing.T) {
	first, second := counters()
	for reason, limits := range map[tableau.Reason]tableau.Budget{
		tableau.OutOfNodes: {Nodes: 20_000}, tableau.OutOfMemory: {Memory: 4 << 20},
	} {
		got := compare(t, first, second, tableau.CompareQuestion{}, tableau.Options{Budget: limits})
		text := strings.Join(got.Explanation.Lines, "\n")
		if got.Reason != reason || !strings.Contains(text, "Exploring met") ||
			!strings.Contains(text, "No trace of up to") {
			t.Errorf("got %v: %s", got.Reason, text)
		}
	}
}

// The yes is followed by an attempt at a stronger one, which must not cost the verdict.
func TestABudgetThatEndsAfterTheYesKeepsIt(t *testing.T) {
	first := marked("p", "p q", "a: p -> q", "b: q -> p")
	second := marked("p", "p q", "a: p -> q", "b: q -> p", "b: 2*q -> 2*p", "a: 2*p -> 2*q")
	spent := compare(t, first, second, tableau.CompareQuestion{}, tableau.Options{}).Statistics.Nodes
	got := compare(t, first, second, tableau.CompareQuestion{}, nodes(spent-1))
	if got.Verdict != proof.Equivalent {
		t.Errorf("with %d nodes: got %q", spent-1, got.Explanation.Lines)
	}
}

func TestACancelledComparisonAsksForNoLargerBudget(t *testing.T) {
	first, second := counters()
	got, err := tableau.Compare(&impatient{t.Context(), 200}, first, second, tableau.CompareQuestion{}, nodes(1<<20))
	if err != nil || got.Reason != tableau.Cancelled || len(got.Explanation.Lines) != 1 {
		t.Errorf("got %q and %v", got.Explanation.Lines, err)
	}
}

func TestWatchingAComparisonChangesNothing(t *testing.T) {
	seen := tally{}
	forRandomVersions(t, 100, func(_ *rand.Rand, first, second *petri.Net, q tableau.CompareQuestion) {
		options := nodes(2000)
		unwatched := compare(t, first, second, q, options)
		r := &referee{t: t, nodes: map[event.NodeID]*treeNode{}, seen: seen}
		options.Observer = r
		watched := compare(t, first, second, q, options)
		watched.Statistics.Elapsed = unwatched.Statistics.Elapsed
		if !reflect.DeepEqual(watched, unwatched) {
			t.Errorf("watching changed the result from %+v to %+v", unwatched, watched)
		}
	})
	seen.atLeast(t, 20, "Stage", "Open", "Expand", "Answer", "Refute")
}

// Without its law heap = 0, this net has infinitely many markings. With it, there are few enough to explore.
func TestBisimilarityOfOneNetExploresMarkingsFoldedByLaws(t *testing.T) {
	var places, transitions []string
	const cycles, tokens = 4, 7
	for i := range cycles {
		places = append(places, fmt.Sprintf("a%[1]d b%[1]d c%[1]d d%[1]d room%[1]d", i))
		transitions = append(transitions,
			fmt.Sprintf("in%[1]d: a%[1]d -> b%[1]d + heap", i), fmt.Sprintf("out%[1]d: b%[1]d -> a%[1]d", i),
			fmt.Sprintf("in%[1]d: c%[1]d + room%[1]d -> d%[1]d", i),
			fmt.Sprintf("out%[1]d: d%[1]d -> c%[1]d + room%[1]d", i))
	}
	net := families.Sketch(strings.Join(places, " ")+" heap", transitions...)
	q := ask(net, fmt.Sprintf("%[1]d a0 + %[1]d a1 + %[1]d a2 + %[1]d a3", tokens), fmt.Sprintf(
		"%[1]d c0 + %[1]d c1 + %[1]d c2 + %[1]d c3 + 9 room0 + 9 room1 + 9 room2 + 9 room3", tokens))
	q.Relation = proof.Bisimilarity
	got := check(t, net, q, tableau.Options{})
	if got.Verdict != proof.Equivalent || len(got.Certificate.Steps) != 1 ||
		len(got.Certificate.Steps[0].Quotient.Folds) == 0 {
		t.Errorf("got %q with steps %+v", got.Explanation.Lines, got.Certificate.Steps)
	}
}

// The larger pair has ten times the markings, and over a million in all.
func BenchmarkExploring(b *testing.B) {
	for _, values := range []int{15, 27} {
		first, second := families.Counters(values)
		b.Run(fmt.Sprint(2*values*values*values*values, "markings"), func(b *testing.B) { exploreBoth(b, first, second) })
	}
}

func exploreBoth(b *testing.B, first, second *petri.Net) {
	b.Helper()
	for b.Loop() {
		options := tableau.Options{Budget: tableau.Budget{Memory: 1 << 30}}
		got, err := tableau.Compare(b.Context(), first, second, tableau.CompareQuestion{}, options)
		if err != nil || got.Verdict != proof.Equivalent {
			b.Fatal(got.Explanation.Lines, err)
		}
		b.ReportMetric(float64(len(got.Certificate.Classes)), "explored")
	}
}

func TestACallerThatReadsOnlyFormat1GetsNoPartition(t *testing.T) {
	first, second := families.Counters(6)
	c := &proof.Certificate{Version: proof.LatestVersion, Claims: []proof.Claim{{Relation: proof.Bisimilarity}}}
	c.Steps = []proof.Step{{Glue: &proof.Glue{}}}
	net, sides, err := proof.Derive(t.Context(), c, proof.Limits{}, first, second)
	if err != nil {
		t.Fatal(err)
	}
	q := tableau.Question{Left: sides[proof.Left], Right: sides[proof.Right], Relation: proof.Bisimilarity}
	for limit, want := range map[uint32]uint32{0: 2, 1: 1} {
		if got := check(t, net, q, tableau.Options{MaxCertificateVersion: limit}).Certificate.Version; got != want {
			t.Errorf("with the limit %d: got version %d, want %d", limit, got, want)
		}
	}
}
