package fast_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// techniques has, for each, a generated question that fits a limit of work only with it.
var techniques = []struct {
	name string
	fast.Technique
	family func(*rand.Rand, int, bool) families.Case
	size   int
	seed   uint64
	yes    bool
	limit  budget.Work
}{
	{"generalise", fast.Generalise, families.Countdown, 8, 1, true, 12e3},
	{"lift", fast.Lift, families.Twins, 100, 3, false, 17e3},
	{"killers", fast.Killers, families.Twins, 100, 111, false, 260e3},
	{"colours", fast.Colours, families.Automata, 1000, 1, true, 700e3},
	{"small-lemmas", fast.SmallLemmas, families.Ring, 100, 1, true, 20e3},
	{"deadlock-free", fast.DeadlockFree, families.Trains, 6, 1, true, 100e3},
	{"probes", fast.Probes, families.Pipeline, 10, 1, true, 230e3},
	{"rehearsal", fast.Rehearsal, families.Pipeline, 10, 1, true, 230e3},
	{"distances", fast.Distances, families.Doubling, 40, 1, false, 10e3},
	{"refinement", fast.Refinement, families.Ring, 100, 1, false, 150e3},
	{"lifetimes", fast.Lifetimes, families.Trains, 6, 1, true, 100e3},
	{"witnesses", fast.Witnesses, families.Observed, 50, 0, true, 250e3},
	{"twins", fast.Twins, families.Automata, 4000, 1, true, 750e3},
	{"deepening", fast.Deepening, families.Tangle, 6, 457, true, 160e3},
	{"restarts", fast.Restarts, families.Ring, 100, 1, false, 150e3},
}

// overshadowing has what must be off for a technique to show its worth. Twins get in before colours,
// but do not serve a basis, a depth or a comparison.
var overshadowing = map[fast.Technique]fast.Technique{fast.Colours: fast.Twins}

func TestEveryTechniqueIsNeeded(t *testing.T) {
	var tested fast.Technique
	for _, row := range techniques {
		tested |= row.Technique
		c := row.family(families.Rand(row.seed), row.size, row.yes)
		with, used := solve(t, c, overshadowing[row.Technique], row.limit, true)
		without, work := solve(t, c, overshadowing[row.Technique]|row.Technique, row.limit, true)
		if with == proof.Unknown || without != proof.Unknown {
			t.Errorf("%s: %v after %d steps with it, and %v after %d without", row.name, with, used, without, work)
		}
	}
	if tested != fast.AllTechniques {
		t.Errorf("the techniques %b have no case", fast.AllTechniques&^tested)
	}
}

// solve returns the verdict, and the work that it took. It verifies the certificate if asked to.
func solve(tb testing.TB, c families.Case, without fast.Technique, limit budget.Work,
	verify bool) (verdict proof.Verdict, work budget.Work) {
	meter := budget.New(tb.Context(), 0, 0, nil)
	err := meter.Run(func() {
		search := fast.New(netindex.New(c.Net, meter), nil)
		search.Without, search.Final = without, true
		pair := fast.Pair{c.Left, c.Right}
		outcome := search.Solve(fast.Question{Pair: pair, Scope: equiv.ResourceBisimilarity}, limit)
		if verdict, work = outcome.Verdict, meter.Work(); verify && verdict != proof.Unknown {
			err := proof.Verify(tb.Context(), c.Net, search.Certify(fast.Finding{Pair: pair, Outcome: outcome}),
				proof.Limits{})
			if err != nil {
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
			t.Fatalf("%s, seed %d: %v with all techniques, %v with some, and %v by construction", family.Name, seed,
				want, got, c.Known)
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
			ID: fmt.Sprint("t", i), Label: petri.Label(fmt.Sprint("item", i/2)),
			Pre: petri.Multiset{{Place: petri.Place(i % 2), Count: 1}},
		})
	}
	c := families.Case{Net: net, Left: families.Resource(net, "coin"), Right: families.Resource(net, "note")}
	if verdict, work := solve(t, c, 0, budget.Endless, true); verdict != proof.Equivalent || work > 200*transitions {
		t.Errorf("got %v after %d steps", verdict, work)
	}
}

// BenchmarkAblation asks every family's questions with one technique off, and many near misses and
// tangles, since few of those are hard. Its two figures are counts, and so are the same on every machine.
func BenchmarkAblation(b *testing.B) {
	const seeds, nearMisses, tangles, limit = 2, 300, 3000, 40e6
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
	for seed := range uint64(tangles) {
		cases = append(cases, families.Tangle(families.Rand(seed), 6, true))
	}
	without := func(name string, off fast.Technique) {
		b.Run("without="+name, func(b *testing.B) {
			var undecided, total float64
			for b.Loop() {
				undecided, total = 0, 0
				for _, c := range cases {
					verdict, work := solve(b, c, off, limit, false)
					total += float64(work)
					if verdict == proof.Unknown {
						undecided++
					}
				}
			}
			b.ReportMetric(undecided, "undecided")
			b.ReportMetric(total/1e6, "Mwork")
		})
	}
	without("nothing", 0)
	for _, row := range techniques {
		without(row.name, overshadowing[row.Technique]|row.Technique)
	}
}

// BenchmarkSmallQuestions counts the random questions on three to six places that need more than a
// million steps, and those that are still unknown after about a second's worth.
func BenchmarkSmallQuestions(b *testing.B) {
	const questions, slow, limit = 60_000, 1e6, 40e6
	for _, row := range []struct {
		name string
		off  fast.Technique
	}{{"all", 0}, {"without=witnesses,deepening", fast.Witnesses | fast.Deepening}} {
		b.Run(row.name, func(b *testing.B) {
			var hard, unknown float64
			for b.Loop() {
				hard, unknown = 0, 0
				for seed := range uint64(questions) {
					r := families.Rand(seed)
					family := families.Tangle
					if seed%3 == 0 {
						family = families.Small
					}
					verdict, work := solve(b, family(r, 3+r.IntN(4), r.IntN(4) > 0), row.off, limit, false)
					if work > slow {
						hard++
					}
					if verdict == proof.Unknown {
						unknown++
					}
				}
			}
			b.ReportMetric(hard, "hard")
			b.ReportMetric(unknown, "unknown")
		})
	}
}
