package picture

import (
	"math"
	"slices"
)

const headLength, headWidth = 8, 3.5

// Steep arcs meet a box at one slope if they leave it and at another if they arrive, so that no
// head seems to belong to an arc that has none.
const leaving, arriving = 0.7, 1.5

func (c *canvas) arrow(a *arrow, l *layout, bends []point) {
	ink := inks[max(a.tone, quiet)]
	from, to := l.centres[a.from.index], l.centres[a.to.index]
	c.printf(`<path fill="none" stroke="%s" d="`, ink)
	var beforeEnd point
	if a.from.shape == card {
		from.X, to.X = from.X+a.from.outline().width/2, to.X-a.to.outline().width/2
		beforeEnd = c.branch(from, bends[0], l.widths[bends[0].X], to)
	} else {
		bends = slices.Concat(l.exit(a.from, bends[0], leaving), bends, l.exit(a.to, bends[len(bends)-1], arriving))
		beforeEnd = bends[len(bends)-1]
		from, to = a.from.edge(from, bends[0]), a.to.edge(to, beforeEnd)
		c.arc(from, bends, to)
	}
	c.printf(`"/>` + "\n")
	c.head(beforeEnd, to, ink)
	if a.bothWays {
		c.head(bends[0], from, ink)
	}
}

// exit adds a bend to a steep arc, which would otherwise pass under the box's neighbours in its
// column and seem to start from one of them.
func (l *layout) exit(b *box, to point, slope float64) []point {
	centre, room := l.centres[b.index], b.outline().height/2+headLength
	across, rise := l.widths[centre.X]/2+2*headLength, math.Abs(to.Y-centre.Y)
	if rise*across/math.Abs(to.X-centre.X) <= room*arriving {
		return nil
	}
	return []point{
		{X: centre.X + math.Copysign(across, to.X-centre.X), Y: centre.Y + math.Copysign(room*slope, to.Y-centre.Y)},
	}
}

// branch runs level through its label, and turns only beside the column of labels, so that it passes
// under no other. It returns a point from which it meets its end.
func (c *canvas) branch(from, label point, labelsWidth float64, to point) point {
	turn := func(x float64, from, to point) {
		const width = columnGap/2 - headLength
		c.printf("H%.1fC%.1f %.1f %.1[2]f %.1[4]f %.1f %.1[4]f", x, x+width/2, from.Y, to.Y, x+width)
	}
	c.printf("M%.1f %.1f", from.X, from.Y)
	turn(label.X-labelsWidth/2-columnGap/2, from, label)
	turn(label.X+labelsWidth/2, label, to)
	c.printf("H%.1f", to.X)
	return point{X: label.X, Y: to.Y}
}

// arc rounds each bend, and passes close to it.
func (c *canvas) arc(from point, bends []point, to point) {
	const rounding = 18
	c.printf("M%.1f %.1f", from.X, from.Y)
	for i, bend := range bends {
		next := to
		if i+1 < len(bends) {
			next = bends[i+1]
		}
		in := towards(bend, from, min(rounding, distance(bend, from)/2))
		out := towards(bend, next, min(rounding, distance(bend, next)/2))
		c.printf("L%.1f %.1fQ%.1f %.1f %.1f %.1f", in.X, in.Y, bend.X, bend.Y, out.X, out.Y)
		from = bend
	}
	c.printf("L%.1f %.1f", to.X, to.Y)
}

func (c *canvas) head(from, tip point, ink string) {
	base := towards(tip, from, headLength)
	dx, dy := (tip.Y-base.Y)*headWidth/headLength, (base.X-tip.X)*headWidth/headLength
	c.printf(`<path fill="%s" d="M%.1f %.1fL%.1f %.1fL%.1f %.1fZ"/>`+"\n", ink, tip.X, tip.Y, base.X+dx, base.Y+dy,
		base.X-dx, base.Y-dy)
}

// edge returns where a line from the centre of a place or a transition leaves it.
func (b *box) edge(centre, to point) point {
	size := b.outline()
	if b.shape == circle {
		return towards(centre, to, size.width/2)
	}
	share := min(size.width/math.Abs(to.X-centre.X), size.height/math.Abs(to.Y-centre.Y)) / 2
	return towards(centre, to, share*distance(centre, to))
}

func distance(a, b point) float64 { return math.Hypot(b.X-a.X, b.Y-a.Y) }

func towards(from, to point, length float64) point {
	share := length / max(distance(from, to), 1e-9)
	return point{X: from.X + (to.X-from.X)*share, Y: from.Y + (to.Y-from.Y)*share}
}
