package tableau_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/proof"
)

// measure times a whole call, and reports what share of it goes to verifying.
func measure(b *testing.B, c families.Case) {
	b.ReportAllocs()
	var result tableau.Result
	for b.Loop() {
		var err error
		if result, err = tableau.Check(b.Context(), c.Net, about(c), tableau.Options{}); err != nil {
			b.Fatal(err)
		}
	}
	start := time.Now()
	if err := proof.Verify(b.Context(), c.Net, result.Certificate, proof.Limits{}); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(time.Since(start))*float64(b.N)/float64(b.Elapsed()), "verify/op")
}

func BenchmarkFamilies(b *testing.B) {
	for _, family := range families.All {
		for _, yes := range []bool{true, false} {
			size := family.Sizes[len(family.Sizes)-2]
			b.Run(fmt.Sprintf("%s/size=%d/yes=%t", family.Name, size, yes), func(b *testing.B) {
				measure(b, family.Make(families.Rand(1), size, yes))
			})
		}
	}
}

// BenchmarkGrowth has each net at two sizes, ten times apart.
func BenchmarkGrowth(b *testing.B) {
	for _, scale := range []int{1, 10} {
		b.Run(fmt.Sprint("automata/places=", 12_000*scale), func(b *testing.B) {
			measure(b, families.Automata(families.Rand(1), 4000*scale, true))
		})
		b.Run(fmt.Sprint("twins/places=", 2000*scale), func(b *testing.B) {
			measure(b, families.Twins(families.Rand(1), 1000*scale, true))
		})
	}
}

func BenchmarkBasis(b *testing.B) {
	net := families.Twins(families.Rand(1), 1000, true).Net
	for b.Loop() {
		result, err := tableau.Basis(b.Context(), net, tableau.BasisQuestion{MaxSize: 1}, tableau.Options{})
		if err != nil || len(result.Laws) < 1000 {
			b.Fatal(len(result.Laws), err)
		}
	}
}
