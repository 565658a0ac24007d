package picture

const (
	rowGap = 12 // between boxes, one above the other
	elbow  = 16 // from a box to where its branches part, and from there to their labels
)

// forest is the boxes of a tableau or an attack, with the arrows by their index in the diagram.
type forest struct {
	*Diagram
	roots    []*box
	branches map[*box][]int
}

// layOutTrees draws trees from left to right if that fits, and else as an outline, which is narrow.
func (d *Diagram) layOutTrees(frame Size) *layout {
	f := forest{Diagram: d, branches: map[*box][]int{}}
	entered := map[*box]bool{}
	for i, a := range d.arrows {
		f.branches[a.from], entered[a.to] = append(f.branches[a.from], i), true
	}
	for _, b := range d.boxes {
		if !entered[b] {
			f.roots = append(f.roots, b)
		}
	}
	if l := d.finish(f.inColumns()); l.Width <= frame.Width {
		return l
	}
	const indent = 2 * elbow
	l := d.finish(f.asOutline(indent))
	if l.Width > frame.Width {
		l = d.finish(f.asOutline(indent / 2))
	}
	return l
}

// inColumns gives each subtree a band of its own, with its top in the middle. Siblings share a column.
func (f forest) inColumns() *layout {
	heights := map[*box]float64{}
	var height func(b *box, label []line) float64
	height = func(b *box, label []line) float64 {
		below := 0.0
		for _, i := range f.branches[b] {
			below += height(f.arrows[i].to, f.arrows[i].lines)
		}
		heights[b] = max(below, b.outline().Height+rowGap, measure(label).Height+rowGap)
		return heights[b]
	}
	l := f.newLayout()
	var place func(b *box, left, middle float64)
	place = func(b *box, left, middle float64) {
		right := left + b.outline().Width
		l.centres[b.index] = point{(left + right) / 2, middle}
		top, widest := middle, 0.0
		for _, i := range f.branches[b] {
			top, widest = top-heights[f.arrows[i].to]/2, max(widest, measure(f.arrows[i].lines).Width)
		}
		fork, labels := right+elbow, right+2*elbow
		for _, i := range f.branches[b] {
			a := f.arrows[i]
			end := point{labels + widest + elbow + headLength, top + heights[a.to]/2}
			l.routes[i] = route{
				points: []point{{right, middle}, {fork, middle}, {fork, end.Y}, end},
				label:  point{labels + measure(a.lines).Width/2, end.Y},
			}
			place(a.to, end.X, end.Y)
			top += heights[a.to]
		}
	}
	top := 0.0
	for _, root := range f.roots {
		place(root, 0, top+height(root, nil)/2)
		top += heights[root] + rowGap
	}
	return l
}

// asOutline puts each box below its label. Only a choice is indented, so a line of play runs straight down.
func (f forest) asOutline(indent float64) *layout {
	l, top := f.newLayout(), 0.0
	var place func(b *box, left float64)
	place = func(b *box, left float64) {
		size := b.outline()
		l.centres[b.index] = point{left + size.Width/2, top + size.Height/2}
		top += size.Height
		trunk := point{left + indent/3, top}
		for _, i := range f.branches[b] {
			a, r := f.arrows[i], &l.routes[i]
			label := measure(a.lines)
			r.label = point{left + indent + label.Width/2, top + rowGap*2/3 + label.Height/2}
			top += rowGap + max(label.Height, headLength)
			if len(f.branches[b]) == 1 {
				r.points = []point{trunk, {trunk.X, top}}
				place(a.to, left)
			} else {
				middle := top + a.to.outline().Height/2
				r.points = []point{trunk, {trunk.X, middle}, {left + indent, middle}}
				place(a.to, left+indent)
			}
		}
	}
	for _, root := range f.roots {
		place(root, 0)
		top += 2 * rowGap
	}
	return l
}
