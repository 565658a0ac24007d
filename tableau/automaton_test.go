package tableau_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// asLargeAutomaton adds to a state space some loops that it never reaches, until it counts as large.
func asLargeAutomaton(net *petri.Net) *petri.Net {
	automaton := families.StateSpace(net)
	unreached := petri.Multiset{{Place: petri.Place(len(automaton.Places)), Count: 1}}
	automaton.Places = append(automaton.Places, petri.PlaceInfo{ID: "unreached"})
	for i := range 2048 {
		loop := petri.TransitionInfo{ID: fmt.Sprint("loop", i), Label: "b", Pre: unreached, Post: unreached}
		automaton.Transitions = append(automaton.Transitions, loop)
	}
	return automaton
}

func TestComparisonsWithALargeAutomatonAgreeWithBruteForce(t *testing.T) {
	seen := tally{}
	forRandomVersions(t, 300, func(r *rand.Rand, first, second *petri.Net, q tableau.CompareQuestion) {
		want := oracle.Compare(oracle.Start(first), oracle.Start(second), q.Weak)
		if want == proof.Unknown {
			return
		}
		nets := []*petri.Net{first, asLargeAutomaton(second)}
		if r.IntN(2) == 0 {
			slices.Reverse(nets)
		}
		if got := compare(t, nets[0], nets[1], q, tableau.Options{}); got.Verdict != want {
			t.Errorf("got %v, want %v", got.Verdict, want)
		}
		seen[fmt.Sprint(q.Weak, " ", want)]++
	})
	seen.atLeast(t, 10, "true equivalent", "true not equivalent", "false equivalent", "false not equivalent")
}

// The budget has room to explore the automaton, but not for a copy of it in the search or in the verifier.
func TestANetEqualsItsStateSpaceWithoutACopyOfThat(t *testing.T) {
	net, _ := families.Counters(8)
	automaton := families.StateSpace(net)
	const bytesPerEdge = 250
	limits := tableau.Budget{Memory: bytesPerEdge * proof.Bytes(len(automaton.Transitions))}
	got := compare(t, net, automaton, tableau.CompareQuestion{}, tableau.Options{Budget: limits})
	if got.Verdict != proof.Equivalent {
		t.Errorf("got %q", got.Explanation.Lines)
	}
}

func TestAnEndlessNetDoesNotKeepALargeAutomatonFromAShortTrace(t *testing.T) {
	net, _ := families.Counters(8)
	automaton := families.StateSpace(net)
	endless := marked("p", "p q", "up0: p -> p + q", "down0: q -> 0")
	got := compare(t, endless, automaton, tableau.CompareQuestion{Weak: true}, tableau.Options{})
	const bytesPerEdge = 1000
	if got.Verdict != proof.NotEquivalent || got.Statistics.Memory > bytesPerEdge*proof.Bytes(len(automaton.Transitions)) {
		t.Errorf("got %q after %d bytes", got.Explanation.Lines, got.Statistics.Memory)
	}
}

// The larger pair has ten times the markings, and over a million in all.
func BenchmarkExploringAnAutomaton(b *testing.B) {
	for _, values := range []int{15, 27} {
		net, _ := families.Counters(values)
		automaton := families.StateSpace(net)
		b.Run(fmt.Sprint(2*len(automaton.Places), "markings"), func(b *testing.B) { exploreBoth(b, net, automaton) })
	}
}
