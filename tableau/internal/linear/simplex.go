package linear

import (
	"math"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

// variable is a place's weight, or from the number of places on, a constraint's slack.
type variable int

// dictionary is a simplex table. Row i says that basic[i] is the row's last entry, less the other
// entries times the variables in nonbasic. The last row has the costs.
//
// No cost is negative, so the table with all weights zero is optimal but for feasibility. The dual method
// starts from there, and needs no first phase.
type dictionary struct {
	rows            [][]float64
	basic, nonbasic []variable
}

func newDictionary(places int, cost petri.Multiset, constraints []Constraint) *dictionary {
	d := &dictionary{}
	for p := range places {
		d.nonbasic = append(d.nonbasic, variable(p))
	}
	addRow := func(c Constraint) {
		row := make([]float64, places+1)
		for _, term := range c.Plus {
			row[term.Place] += float64(term.Count)
		}
		for _, term := range c.Minus {
			row[term.Place] -= float64(term.Count)
		}
		row[places] = float64(c.Bound)
		d.rows = append(d.rows, row)
	}
	for i, c := range constraints {
		addRow(c)
		d.basic = append(d.basic, variable(places+i))
	}
	addRow(Constraint{Plus: cost})
	// Ties between costs make the method cycle, so each gets a small amount of its own.
	for p := range places {
		d.rows[len(constraints)][p] += 1e-6 * (1 + math.Mod(float64(p)*math.Phi, 1))
	}
	return d
}

// solve reports whether it reached a feasible table.
func (d *dictionary) solve(meter *budget.Meter) bool {
	last, costs := len(d.nonbasic), d.rows[len(d.basic)]
	for range 20 * (len(d.basic) + len(d.nonbasic) + 1) {
		meter.Charge(1 + len(d.basic)/2 + len(d.nonbasic)/8)
		leaving, worst := -1, -tolerance
		for i := range d.basic {
			if d.rows[i][last] < worst {
				leaving, worst = i, d.rows[i][last]
			}
		}
		if leaving < 0 {
			return true
		}
		entering, cheapest := -1, math.Inf(1)
		for j, entry := range d.rows[leaving][:last] {
			if entry < -tolerance && costs[j]/-entry < cheapest {
				entering, cheapest = j, costs[j]/-entry
			}
		}
		if entering < 0 {
			return false
		}
		d.pivot(meter, leaving, entering)
	}
	return false
}

func (d *dictionary) pivot(meter *budget.Meter, leaving, entering int) {
	d.basic[leaving], d.nonbasic[entering] = d.nonbasic[entering], d.basic[leaving]
	pivotRow := d.rows[leaving]
	pivot := pivotRow[entering]
	pivotRow[entering] = 1
	var used []int // a net's table is mostly zeros
	for j := range pivotRow {
		if math.Abs(pivotRow[j]) > tolerance*tolerance {
			pivotRow[j] /= pivot
			used = append(used, j)
		}
	}
	for i, row := range d.rows {
		factor := row[entering]
		if i == leaving || factor == 0 {
			continue
		}
		meter.Charge(1 + len(used)/16)
		row[entering] = 0
		for _, j := range used {
			row[j] -= float64(factor * pivotRow[j]) // the conversion forbids fusing, so all machines agree
		}
	}
}

func (d *dictionary) values() []float64 {
	values := make([]float64, len(d.nonbasic))
	for i, v := range d.basic {
		if int(v) < len(values) {
			values[v] = d.rows[i][len(values)]
		}
	}
	return values
}
