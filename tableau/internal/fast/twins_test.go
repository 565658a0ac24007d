package fast_test

import (
	"fmt"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Twins are sought only in large nets, so each small one gets a long cycle beside it.
func TestTwinsAgreeWithTheTableau(t *testing.T) {
	const padding = 4096
	var places []petri.PlaceInfo
	var cycle []petri.TransitionInfo
	for i := range petri.Place(padding) {
		places = append(places, petri.PlaceInfo{ID: fmt.Sprint("pad", i)})
		cycle = append(cycle, petri.TransitionInfo{
			ID: fmt.Sprint("pad", i), Label: "pad",
			Pre: petri.Multiset{{Place: 64 + i, Count: 1}}, Post: petri.Multiset{{Place: 64 + (i+1)%padding, Count: 1}},
		})
	}
	seen, cheap := map[proof.Verdict]int{}, 0
	for seed := range uint64(120) {
		r := families.Rand(seed)
		c := []families.Case{
			families.Automata(r, 6, seed%2 == 0), families.Twins(r, 4, seed%2 == 0), families.Small(r, 3, true),
		}[seed%3]
		want, _ := solve(t, c, fast.Twins, 1e6, false)
		for len(c.Net.Places) < 64 {
			c.Net.Places = append(c.Net.Places, petri.PlaceInfo{ID: fmt.Sprint("spare", len(c.Net.Places))})
		}
		c.Net.Places = append(c.Net.Places, places...)
		c.Net.Transitions = append(c.Net.Transitions, cycle...)
		got, byTwins := solve(t, c, fast.Restarts, 1e7, true) // with restarts, the tableau would have the first turn
		eager, work := solve(t, c, 0, 1e7, true)
		if eager != got {
			t.Fatalf("seed %d: the verdict is %v or %v, by who goes first", seed, got, eager)
		}
		if eager == proof.Equivalent && work < byTwins/2 {
			cheap++
		}
		if got != want && want != proof.Unknown {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		seen[got]++
	}
	if min(seen[proof.Equivalent], seen[proof.NotEquivalent]) < 30 {
		t.Errorf("the verdicts were %v", seen)
	}
	if cheap == 0 {
		t.Error("no yes was much cheaper for the tableau going first")
	}
}
