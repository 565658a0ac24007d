package shrink

// What cannot matter from the initial marking: dead transitions and redundant places. The files
// proof/dead.go and proof/redundant.go say why they can go.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/linear"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Unmarked returns the ids of the places that no firings could mark, even if tokens were never used up.
func Unmarked(net *netindex.Index) (ids []string) {
	marked, waiting := make([]bool, len(net.Places)), make([]int, len(net.Transitions))
	var reached []petri.Place
	mark := func(m petri.Multiset) {
		net.Meter.Charge(1 + len(m))
		for _, term := range m {
			if !marked[term.Place] {
				marked[term.Place] = true
				reached = append(reached, term.Place)
			}
		}
	}
	mark(net.Initial)
	for t, info := range net.Transitions {
		waiting[t] = len(info.Pre)
		if waiting[t] == 0 {
			mark(info.Post)
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, t := range net.Consumers(reached[i]) {
			net.Meter.Charge(1)
			waiting[t]--
			if waiting[t] == 0 {
				mark(net.Post(t))
			}
		}
	}
	for p, info := range net.Places {
		if !marked[p] {
			ids = append(ids, info.ID)
		}
	}
	return ids
}

// Redundant returns those of the candidates that can go, one after another.
func Redundant(meter *budget.Meter, net *petri.Net, candidates []petri.Place) (rows []proof.Redundancy) {
	if !linear.Fits(len(net.Places), 2*len(net.Transitions)) {
		return nil
	}
	gone := make([]bool, len(net.Places))
	remaining := func(m petri.Multiset) petri.Multiset {
		meter.Charge(2 + len(m)/2)
		return slices.DeleteFunc(slices.Clone(m), func(term petri.Term) bool { return gone[term.Place] })
	}
	for _, z := range candidates {
		gone[z] = true
		var constraints []linear.Constraint
		initial := remaining(net.Initial)
		for _, t := range net.Transitions {
			pre, taken := remaining(t.Pre), t.Pre.Count(z)
			// The firing must not lower the surplus of z, and the initial surplus must be enough for it.
			keepsUp := linear.Constraint{Plus: remaining(t.Post), Minus: pre, Bound: t.Post.Count(z) - taken}
			constraints = append(constraints, keepsUp)
			if taken > 0 {
				enough := linear.Constraint{Plus: initial, Minus: pre, Bound: net.Initial.Count(z) - taken}
				constraints = append(constraints, enough)
			}
		}
		solution, found := linear.Minimise(meter, len(net.Places), nil, constraints)
		gone[z] = found
		if found {
			weights := proof.TokensOf(net, solution.Weights)
			rows = append(rows, proof.Redundancy{Place: net.Places[z].ID, Scale: solution.Scale, Weights: weights})
		}
	}
	return rows
}
