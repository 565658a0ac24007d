package formula

// An observer who can follow a measure can tell apart firings with one label by how they change it.
// Each such set of transitions has a distance to disabling of its own, and so on (Jančar). This is
// how one odd label on a long cycle comes to separate every place on it.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

type refinement struct {
	refined MeasureID // measures up to here have been used to split transitions
	known   map[scratch.Key]bool
}

// Refining returns a Distance formula on a refined measure that holds of r and not of s, or [None]
// when no measure is left to refine. An interrupted call keeps the measures that it made.
func (t *Table) Refining(r, s petri.Multiset) Formula {
	ms := t.Measures()
	for id := MeasureID(1); ms != nil && int(id) < len(ms.all); id++ {
		f := t.distance(id, r, s)
		if f != None {
			return f
		}
		// At the end of the list, split measures until one gives more.
		for int(id) == len(ms.all)-1 && ms.refined < id {
			ms.split(ms.refined + 1)
			ms.refined++
		}
	}
	return None
}

// split adds a measure for each new set of transitions that share a label and a change to this measure.
func (ms *Measures) split(id MeasureID) {
	weights := ms.all[id].weights
	if slices.ContainsFunc(weights, func(w petri.Term) bool { return w.Count == Infinite }) {
		return
	}
	var near []petri.Transition
	for _, w := range weights {
		near = append(append(near, ms.net.Consumers(w.Place)...), ms.net.Producers(w.Place)...)
	}
	slices.Sort(near)
	type change struct {
		t  petri.Transition
		by petri.Count
	}
	var changes []change
	for _, t := range slices.Compact(near) {
		after := ms.of(id, ms.net.Post(t))
		if after == Infinite {
			return
		}
		if by := after - ms.of(id, ms.net.Pre(t)); by != 0 {
			changes = append(changes, change{t, by})
		}
	}
	order := func(a, b change) int {
		return cmp.Or(cmp.Compare(ms.net.Label(a.t), ms.net.Label(b.t)), cmp.Compare(a.by, b.by))
	}
	slices.SortStableFunc(changes, order)
	var set []petri.Transition
	for i, c := range changes {
		set = append(set, c.t)
		if i+1 == len(changes) || order(c, changes[i+1]) != 0 {
			ms.addOnce(Measure{Label: ms.net.Label(c.t), Earlier: id, By: c.by}, set)
			set = set[:0]
		}
	}
}

func (ms *Measures) addOnce(m Measure, set []petri.Transition) {
	var key scratch.Key
	for _, t := range set {
		key = key.And(uint64(t), 1)
	}
	if ms.known == nil {
		ms.known = map[scratch.Key]bool{}
	}
	if !ms.known[key] {
		ms.add(m, set)
		ms.known[key] = true
	}
}
