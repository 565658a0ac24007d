package picture

import "math"

const headLength, headWidth = 8, 3.5

func (c *canvas) arrow(a *arrow, from point, r route, to point) {
	ink := inks[max(a.tone, quiet)]
	c.printf(`<path fill="none" stroke="%s" d="`, ink)
	var beforeEnd point
	if a.from.shape == card {
		from.X, to.X = from.X+a.from.outline().width/2, to.X-a.to.outline().width/2
		beforeEnd = c.branch(from, r.bends[0], r.labelsWidth, to)
	} else {
		beforeEnd = r.bends[len(r.bends)-1]
		from, to = a.from.edge(from, r.bends[0]), a.to.edge(to, beforeEnd)
		c.arc(from, r.bends, to)
	}
	c.printf(`"/>` + "\n")
	c.head(beforeEnd, to, ink)
	if a.bothWays {
		c.head(r.bends[0], from, ink)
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
		in, out := towards(bend, from, min(rounding, distance(bend, from)/2)), towards(bend, next, min(rounding, distance(bend, next)/2))
		c.printf("L%.1f %.1fQ%.1f %.1f %.1f %.1f", in.X, in.Y, bend.X, bend.Y, out.X, out.Y)
		from = bend
	}
	c.printf("L%.1f %.1f", to.X, to.Y)
}

func (c *canvas) head(from, tip point, ink string) {
	base := towards(tip, from, headLength)
	dx, dy := (tip.Y-base.Y)*headWidth/headLength, (base.X-tip.X)*headWidth/headLength
	c.printf(`<path fill="%s" d="M%.1f %.1fL%.1f %.1fL%.1f %.1fZ"/>`+"\n", ink, tip.X, tip.Y, base.X+dx, base.Y+dy, base.X-dx, base.Y-dy)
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
