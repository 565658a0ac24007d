// Package linear finds non-negative weights that satisfy linear inequalities.
//
// It runs the dual simplex method in floating point, rounds the result to fractions, and checks those
// exactly. So it may miss a solution, but what it returns is one.
package linear

import (
	"math"
	"math/big"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	maxCells  = 1 << 23 // of the dense table: 64 MiB
	tolerance = 1e-9
	maxScale  = 1 << 30
)

// Constraint says that the weight of Plus, less the weight of Minus, is at most Bound.
type Constraint struct {
	Plus, Minus petri.Multiset
	Bound       petri.Count
}

// Solution has the weights as fractions with one denominator.
type Solution struct {
	Weights petri.Multiset // the numerators
	Scale   petri.Count
}

// Fits reports whether a problem of this size would be attempted.
func Fits(places, constraints int) bool { return (places+1)*(constraints+1) <= maxCells }

// Minimise weighs the places, so that the constraints hold and the cost weighs as little as possible.
func Minimise(meter *budget.Meter, places int, cost petri.Multiset, constraints []Constraint) (Solution, bool) {
	bytes := 8 * (places + 1) * (len(constraints) + 1)
	if !Fits(places, len(constraints)) || !meter.Affords(bytes/4) {
		return Solution{}, false
	}
	defer meter.Hold(-bytes)
	meter.Hold(bytes)
	meter.Charge(bytes / 128)
	d := newDictionary(places, cost, constraints)
	if !d.solve(meter) {
		return Solution{}, false
	}
	solution, ok := round(d.values())
	return solution, ok && solution.satisfies(meter, constraints)
}

// round writes the values over their least common denominator.
func round(values []float64) (Solution, bool) {
	whole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-6 }
	s := Solution{Scale: 1}
	for _, value := range values {
		scaled := value * float64(s.Scale)
		factor := 1.0
		for ; !whole(scaled * factor); factor++ {
			if factor*float64(s.Scale) > maxScale || factor > 1<<12 {
				return s, false
			}
		}
		s.Scale *= petri.Count(factor)
	}
	for p, value := range values {
		weight := math.Round(value * float64(s.Scale))
		if !(weight <= float64(petri.MaxCount)) { // also if it is not a number
			return s, false
		}
		if weight > 0 {
			s.Weights = append(s.Weights, petri.Term{Place: petri.Place(p), Count: petri.Count(weight)})
		}
	}
	return s, true
}

func (s Solution) satisfies(meter *budget.Meter, constraints []Constraint) bool {
	product := func(a, b petri.Count) *big.Int { return new(big.Int).Mul(big.NewInt(int64(a)), big.NewInt(int64(b))) }
	for _, c := range constraints {
		meter.Charge(2 + 2*len(c.Plus) + 2*len(c.Minus))
		slack := product(c.Bound, s.Scale)
		for _, term := range c.Plus {
			slack.Sub(slack, product(term.Count, s.Weights.Count(term.Place)))
		}
		for _, term := range c.Minus {
			slack.Add(slack, product(term.Count, s.Weights.Count(term.Place)))
		}
		if slack.Sign() < 0 {
			return false
		}
	}
	return true
}
