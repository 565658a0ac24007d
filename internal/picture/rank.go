package picture

import "slices"

// rank puts the boxes in layers, so that every arrow that closes no cycle points to a later one.
// The layout is given the cycles already broken in this way, so it finds layers at least as good.
func (d *Diagram) rank() []int {
	next := make([][]*box, len(d.boxes))
	entered := make([]bool, len(d.boxes))
	for _, a := range d.arrows {
		// An arc into a marked place returns a resource, and following it would string its users out in a line.
		if !marked(a.to) {
			next[a.from.index], entered[a.to.index] = append(next[a.from.index], a.to), true
		}
	}
	seen := make([]bool, len(d.boxes))
	var finished []*box
	var visit func(*box)
	visit = func(b *box) {
		if seen[b.index] {
			return
		}
		seen[b.index] = true
		for _, to := range next[b.index] {
			visit(to)
		}
		finished = append(finished, b)
	}
	// A net reads best from where its tokens start.
	for _, b := range d.boxes {
		if !entered[b.index] {
			visit(b)
		}
	}
	for _, b := range d.boxes {
		visit(b)
	}
	ranks, placed := make([]int, len(d.boxes)), make([]bool, len(d.boxes))
	for _, b := range slices.Backward(finished) {
		placed[b.index] = true
		for _, to := range next[b.index] {
			if !placed[to.index] {
				ranks[to.index] = max(ranks[to.index], ranks[b.index]+1)
			}
		}
	}
	return ranks
}

func marked(b *box) bool { return b.isPlace() && b.lines != nil }

// effort estimates the time of a layout. Its graph has a node for each box and wherever an arrow
// crosses a layer, and ordering a layer costs about the square of its length.
func (d *Diagram) effort(ranks []int) (effort int) {
	const pairsPerNode = 150
	layers := make([]int, len(d.boxes))
	for _, rank := range ranks {
		layers[rank]++
	}
	for _, a := range d.arrows {
		from, to := ranks[a.from.index], ranks[a.to.index]
		for rank := min(from, to); rank < max(from, to); rank++ {
			layers[rank]++
		}
	}
	for _, length := range layers {
		effort += length + length*length/pairsPerNode
	}
	return effort
}
