package linear_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/linear"
	"github.com/resbisim/resbisim/tableau/petri"
)

func weigh(weights, m petri.Multiset) (sum petri.Count) {
	for _, term := range m {
		sum += term.Count * weights.Count(term.Place)
	}
	return sum
}

func TestAPlantedSolutionIsMatchedOrBeaten(t *testing.T) {
	const places = 6
	r := families.Rand(1)
	bag := func() petri.Multiset {
		var terms []petri.Term
		for range 4 {
			terms = append(terms, petri.Term{Place: petri.Place(r.IntN(places)), Count: petri.Count(r.IntN(3))})
		}
		return budget.Must(petri.NewMultiset(terms...))
	}
	for range 500 {
		planted, cost := bag(), bag()
		var constraints []linear.Constraint
		for range 8 {
			c := linear.Constraint{Plus: bag(), Minus: bag()}
			c.Bound = weigh(planted, c.Plus) - weigh(planted, c.Minus) + petri.Count(r.IntN(2))
			constraints = append(constraints, c)
		}
		s, ok := linear.Minimise(budget.New(t.Context(), 0, 0, nil), places, cost, constraints)
		if !ok || weigh(s.Weights, cost) > s.Scale*weigh(planted, cost) {
			t.Fatalf("%v: got %v, %t, and %v is a solution", constraints, s, ok, planted)
		}
		for _, c := range constraints {
			if weigh(s.Weights, c.Plus)-weigh(s.Weights, c.Minus) > c.Bound*s.Scale {
				t.Fatalf("%v breaks %v", s, c)
			}
		}
	}
}

func TestAContradictionHasNoSolution(t *testing.T) {
	p := petri.Multiset{{Place: 0, Count: 1}}
	constraints := []linear.Constraint{{Plus: p, Bound: 1}, {Minus: p, Bound: -2}}
	if s, ok := linear.Minimise(budget.New(t.Context(), 0, 0, nil), 1, p, constraints); ok {
		t.Errorf("got %v", s)
	}
}
