package picture

import (
	"cmp"
	"math"
	"slices"
)

// The least distances between neighbours in a layer.
const nodeGap, arcGap = 16, 9

// stop is a node, or a point at which an arc crosses a layer.
type stop struct {
	layer         int
	x             float64
	before, after float64 // how far it reaches along the layer
	links         []*stop // in the layers above and below
}

func (s *stop) isCrossing() bool { return s.before == 0 }

// tighten keeps the order of each layer, and shortens the arcs. Dagre's own positions leave a net with
// shared resources about twice as wide, and cannot keep room for a name on one side only.
func tighten(layers [][]*stop) {
	const sweeps = 120
	for _, layer := range layers {
		slices.SortStableFunc(layer, func(a, b *stop) int { return cmp.Compare(a.x, b.x) })
	}
	for sweep := range sweeps {
		// At first every arc pulls by its length. In the end those that are nearly straight pull the most.
		slack := 400 * math.Pow(0.001, float64(sweep)/sweeps)
		for _, layer := range layers {
			settle(layer, slack)
		}
		slices.Reverse(layers)
	}
}

// settle moves each stop to where its arcs pull it. Neighbours that would collide move as one.
func settle(layer []*stop, slack float64) {
	type group struct {
		first       int
		sum, weight float64
	}
	var groups []group
	offsets := make([]float64, len(layer)) // from the first stop, if all were packed tight
	for i, s := range layer {
		if i > 0 {
			offsets[i] = offsets[i-1] + separation(layer[i-1], s)
		}
		aim, weight := s.pull(slack)
		next := group{i, (aim - offsets[i]) * weight, weight}
		for len(groups) > 0 {
			last := groups[len(groups)-1]
			if last.sum/last.weight < next.sum/next.weight {
				break
			}
			groups, next = groups[:len(groups)-1], group{last.first, last.sum + next.sum, last.weight + next.weight}
		}
		groups = append(groups, next)
	}
	end := len(layer)
	for _, g := range slices.Backward(groups) {
		for i := g.first; i < end; i++ {
			layer[i].x = g.sum/g.weight + offsets[i]
		}
		end = g.first
	}
}

func separation(a, b *stop) float64 {
	if a.isCrossing() && b.isCrossing() {
		return arcGap
	}
	return a.after + nodeGap + b.before
}

func (s *stop) pull(slack float64) (aim, weight float64) {
	if len(s.links) == 0 {
		return 0, 1e-6 // a lone node stands beside the others
	}
	for _, other := range s.links {
		strength := 1 / (slack + math.Abs(other.x-s.x))
		if s.isCrossing() == other.isCrossing() {
			strength *= 3 // a long arc had better bend at its ends, and a chain of nodes not at all
		}
		aim, weight = aim+strength*other.x, weight+strength
	}
	return aim / weight, weight
}
