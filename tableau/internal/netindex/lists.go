package netindex

import (
	"github.com/resbisim/resbisim/tableau/petri"
)

// lists holds a list of transitions for each place in two flat arrays.
type lists struct {
	start []int
	items []petri.Transition
}

func (l lists) of(p petri.Place) []petri.Transition { return l.items[l.start[p]:l.start[p+1]] }

func (x *Index) group(places func(petri.Transition) petri.Multiset) lists {
	start := make([]int, len(x.Places)+2)
	for t := range x.Transitions {
		for _, term := range places(petri.Transition(t)) {
			start[term.Place+2]++
		}
		x.Meter.Charge(1)
	}
	for p := 1; p < len(start); p++ {
		start[p] += start[p-1]
	}
	items := make([]petri.Transition, start[len(start)-1])
	for t := range x.Transitions {
		for _, term := range places(petri.Transition(t)) {
			items[start[term.Place+1]] = petri.Transition(t)
			start[term.Place+1]++
		}
	}
	return lists{start, items}
}
