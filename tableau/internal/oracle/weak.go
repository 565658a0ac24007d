package oracle

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// WeakSteps lists the results of all weak steps with a label. If more markings than the limit are on
// their way, it lists only some.
func WeakSteps(net *petri.Net, m Marking, label petri.Label, limit int) (results []Marking, all bool) {
	type point struct {
		marking Marking
		arrived bool
	}
	points := []point{{m, label == petri.Tau}}
	seen := map[point]bool{points[0]: true}
	for i := 0; i < len(points) && i < limit; i++ {
		at := points[i]
		if at.arrived {
			results = append(results, at.marking)
		}
		for _, f := range Firings(net, at.marking) {
			next := point{f.To, at.arrived || f.Label == label}
			if (f.Label == petri.Tau || f.Label == label && !at.arrived) && !seen[next] {
				seen[next] = true
				points = append(points, next)
			}
		}
	}
	return results, len(points) <= limit
}

// WeaklyBisimilar is [Bisimilar] with weak steps for firings.
func WeaklyBisimilar(a, b State, limit int) (bisimilar, decided bool) {
	labels := append(slices.Concat(a.Net.Labels(), b.Net.Labels()), petri.Tau)
	slices.Sort(labels)
	labels = slices.Compact(labels)
	return refine(a, b, limit, func(s State) (steps []Firing) {
		for _, label := range labels {
			results, _ := WeakSteps(s.Net, s.Marking, label, 2*limit)
			for _, to := range results {
				steps = append(steps, Firing{label, to})
			}
		}
		return steps
	})
}

// NewWeakStrata is [NewStrata] with a defender who answers by weak steps. Where it has too many to list,
// it gets the benefit of the doubt, so a pair with a level below the limit is surely not related.
func NewWeakStrata(net *petri.Net, contexts bool) *Strata {
	const limit = 60
	o := NewStrata(net, contexts)
	o.answers = func(m Marking, label petri.Label) ([]Marking, bool) { return WeakSteps(net, m, label, limit) }
	return o
}

// HoldsWeakly evaluates a certificate's weak formula by its definition. It does not know the value if
// that takes more weak steps from one marking, or more evaluations, than the limit.
func HoldsWeakly(net *petri.Net, rows []proof.Formula, id proof.FormulaID, m Marking, limit int) (value, known bool) {
	type query struct {
		id      proof.FormulaID
		marking Marking
	}
	memo := map[query]bool{}
	known = true
	var holds func(id proof.FormulaID, m Marking) bool
	holds = func(id proof.FormulaID, m Marking) bool {
		row := rows[id-1]
		for p, info := range net.Places {
			m[p] += int32(row.Add[info.ID])
		}
		if row.Negate != 0 {
			return !holds(row.Negate, m)
		}
		known = known && len(memo) < limit
		if value, met := memo[query{id, m}]; met || !known {
			return value
		}
		results, all := WeakSteps(net, m, row.Weak.Label, limit)
		value := slices.ContainsFunc(results, func(to Marking) bool {
			return !slices.ContainsFunc(row.Weak.Then, func(part proof.FormulaID) bool { return !holds(part, to) })
		})
		known = known && (value || all)
		memo[query{id, m}] = value
		return value
	}
	value = holds(id, m)
	return value, known
}

// Compare decides whether two markings are bisimilar, weakly or not, if they reach few others.
func Compare(a, b State, weak bool) proof.Verdict {
	const limit = 400
	decide := Bisimilar
	if weak {
		decide = WeaklyBisimilar
	}
	switch bisimilar, decided := decide(a, b, limit); {
	case !decided:
		return proof.Unknown
	case bisimilar:
		return proof.Equivalent
	}
	return proof.NotEquivalent
}

// Start is a net's initial state.
func Start(net *petri.Net) State { return State{net, Dense(net.Initial)} }
