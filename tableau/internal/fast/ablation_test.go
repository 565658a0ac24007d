package fast_test

import (
	"fmt"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var techniques = []struct {
	name string
	fast.Technique
}{
	{"nothing", 0}, {"generalise", fast.Generalise}, {"lift", fast.Lift}, {"restore", fast.Restore}, {"killers", fast.Killers}, {"colours", fast.Colours},
	{"small-lemmas", fast.SmallLemmas}, {"deadlock-free", fast.DeadlockFree}, {"probes", fast.Probes}, {"rehearsal", fast.Rehearsal},
	{"distances", fast.Distances | fast.Refinement}, {"refinement", fast.Refinement}, {"lifetimes", fast.Lifetimes}, {"restarts", fast.Restarts},
}

// solve returns the verdict, and the work that it took. It verifies the certificate if asked to.
func solve(tb testing.TB, c families.Case, without fast.Technique, limit budget.Work, verify bool) (verdict proof.Verdict, work budget.Work) {
	meter := budget.New(tb.Context(), 0, 0, nil)
	err := meter.Run(func() {
		search := fast.New(netindex.New(c.Net, meter), nil)
		search.Without = without
		pair := fast.Pair{c.Left, c.Right}
		outcome := search.Solve(fast.Question{Pair: pair, Scope: equiv.ResourceBisimilarity}, limit)
		if verdict, work = outcome.Verdict, meter.Work(); verify && verdict != proof.Unknown {
			if err := proof.Verify(tb.Context(), c.Net, search.Certify(fast.Finding{Pair: pair, Outcome: outcome}), proof.Limits{}); err != nil {
				budget.Stop(err)
			}
		}
	})
	if err != nil {
		tb.Fatal(err)
	}
	return verdict, work
}

// Any mix of techniques must be sound. This also reaches code that the first plan usually gets in before.
func TestTechniquesNeverDecide(t *testing.T) {
	decided := 0
	for seed := range uint64(1000) {
		r := families.Rand(seed)
		family := families.All[r.IntN(len(families.All))]
		c := family.Make(r, 3+r.IntN(3), seed%2 == 0)
		want, _ := solve(t, c, 0, 1e5, true)
		got, _ := solve(t, c, fast.Technique(r.Uint32()), 1e5, true)
		if got == proof.Unknown || want == proof.Unknown {
			continue
		}
		if decided++; got != want || c.Known != proof.Unknown && got != c.Known {
			t.Fatalf("%s, seed %d: %v with all techniques, %v with some, and %v by construction", family.Name, seed, want, got, c.Known)
		}
	}
	if decided < 700 {
		t.Errorf("only %d cases were decided", decided)
	}
}

func TestAPlaceWithManyLabelsTakesLinearWork(t *testing.T) {
	const transitions = 4000
	net := families.Sketch("coin note")
	for i := range transitions {
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: fmt.Sprint("t", i), Label: petri.Label(fmt.Sprint("item", i/2)), Pre: petri.Multiset{{Place: petri.Place(i % 2), Count: 1}},
		})
	}
	c := families.Case{Net: net, Left: families.Resource(net, "coin"), Right: families.Resource(net, "note")}
	if verdict, work := solve(t, c, 0, budget.Endless, true); verdict != proof.Equivalent || work > 200*transitions {
		t.Errorf("got %v after %d steps", verdict, work)
	}
}

// BenchmarkAblation asks every family's questions with one technique off, and many near misses,
// since few of those are hard. Its two figures are counts, and so
// are the same on every machine.
func BenchmarkAblation(b *testing.B) {
	const seeds, nearMisses, limit = 2, 300, 40e6
	var cases []families.Case
	for _, family := range families.All {
		for _, size := range family.Sizes {
			for seed := range uint64(2 * seeds) {
				cases = append(cases, family.Make(families.Rand(1+seed/2), size, seed%2 == 0))
			}
		}
	}
	for seed := range uint64(nearMisses) {
		cases = append(cases, families.Twins(families.Rand(seed), 100, false))
	}
	for _, off := range techniques {
		b.Run("without="+off.name, func(b *testing.B) {
			var undecided, total float64
			for b.Loop() {
				undecided, total = 0, 0
				for _, c := range cases {
					verdict, work := solve(b, c, off.Technique, limit, false)
					if total += float64(work); verdict == proof.Unknown {
						undecided++
					}
				}
			}
			b.ReportMetric(undecided, "undecided")
			b.ReportMetric(total/1e6, "Mwork")
		})
	}
}
