package picture

import "math"

// maxFussy is the most nodes for which names and arcs look for a free place, at a cost of their number squared.
const maxFussy = 600

// compass lists the directions in which a name may stand from its node, the best first.
var compass = [...]point{{0, -1}, {1, 0}, {0, 1}, {-1, 0}, {1, -1}, {1, 1}, {-1, -1}, {-1, 1}}

// placeNames puts each name where it covers the least.
func (d *Diagram) placeNames(l *layout) {
	l.names = make([]point, len(d.boxes))
	var taken []area
	for i, b := range d.boxes {
		taken = append(taken, area{l.centres[i], b.outline().grown(2)})
	}
	for i, a := range d.arrows {
		if a.lines != nil {
			taken = append(taken, area{l.routes[i].label, measure(a.lines)})
		}
	}
	for i, b := range d.boxes {
		best := b.nameArea(l.centres[i], l.nameSide)
		if b.name != "" && len(d.boxes) <= maxFussy {
			least := l.clutter(best, taken)
			for _, direction := range compass {
				candidate := b.nameArea(l.centres[i], direction)
				if cost := l.clutter(candidate, taken); cost < least {
					best, least = candidate, cost
				}
			}
			taken = append(taken, best)
		}
		l.names[i] = best.centre
	}
}

func (b *box) nameArea(centre, direction point) area {
	if b.name == "" {
		return area{centre: centre}
	}
	outline, name := b.outline().grown(8), b.nameSize()
	outline.Width += 8 // the page draws rings round a node
	if b.isPlace() && direction.X*direction.Y != 0 {
		outline = Size{outline.Width / math.Sqrt2, outline.Height / math.Sqrt2}
	}
	return area{point{
		centre.X + direction.X*(outline.Width+name.Width)/2,
		centre.Y + direction.Y*(outline.Height+name.Height)/2,
	}, name}
}

func (l *layout) clutter(name area, taken []area) (cost int) {
	const covering = 6 // text over text is worse than several arcs through it
	for _, other := range taken {
		if name.overlaps(other) {
			cost += covering
		}
	}
	for _, r := range l.routes {
		cost += name.crossings(r.points)
	}
	return cost
}
