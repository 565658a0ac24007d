package paper

import (
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
)

// reduce applies REDUCE if some ancestor (r', s') is below the leaf (r, s) on both sides. The
// ancestor's larger side is replaced by its smaller, once.
//
// The choice of ancestor is free. The highest is always an expanded node: a reduced one has an
// ancestor below it, which would then fit as well.
func (s *search) reduce(n *node) bool {
	for _, ancestor := range s.path[:len(s.path)-1] {
		s.net.Meter.Charge(1)
		if !n.pair.covers(ancestor.pair) {
			continue
		}
		side, reduced := ancestor.larger(), n.pair
		reduced[side] = budget.Must(n.pair[side].Replace(ancestor.pair[side], ancestor.pair[side.Other()], 1))
		child := s.newNode(reduced)
		n.reducedBy, n.children = ancestor, []*node{child}
		s.net.Meter.Stats.Reductions++
		emit(s, event.Reduce{Node: child.shown(n.id), Rule: ancestor.id, Side: side, Times: 1})
		return true
	}
	return false
}
