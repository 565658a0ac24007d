package picture

const headLength, headWidth = 8, 3.2

// returnInk sets back the arcs that return tokens, so that the flow of a net stands out.
const returnInk = "#8f99a8"

func (c *canvas) arrow(a *arrow, r route) {
	ink, rounding := inks[max(a.tone, quiet)], 30.0
	if r.back {
		ink = returnInk
	}
	if a.from.shape == card {
		rounding = headLength
	}
	c.printf(`<path fill="none" stroke="%s" d="`, ink)
	c.curve(r.points, rounding)
	c.printf(`"/>` + "\n")
	last := len(r.points) - 1
	c.head(r.points[last-1], r.points[last], ink)
	if a.bothWays {
		c.head(r.points[1], r.points[0], ink)
	}
}

// curve rounds each bend, and passes close to it.
func (c *canvas) curve(points []point, rounding float64) {
	last := len(points) - 1
	c.printf("M%.1f %.1f", points[0].X, points[0].Y)
	for i := 1; i < last; i++ {
		before, bend, after := points[i-1], points[i], points[i+1]
		in := towards(bend, before, min(rounding, distance(bend, before)/2))
		out := towards(bend, after, min(rounding, distance(bend, after)/2))
		c.printf("L%.1f %.1fQ%.1f %.1f %.1f %.1f", in.X, in.Y, bend.X, bend.Y, out.X, out.Y)
	}
	c.printf("L%.1f %.1f", points[last].X, points[last].Y)
}

func (c *canvas) head(from, tip point, ink string) {
	base := towards(tip, from, headLength)
	dx, dy := (tip.Y-base.Y)*headWidth/headLength, (base.X-tip.X)*headWidth/headLength
	c.printf(`<path fill="%s" d="M%.1f %.1fL%.1f %.1fL%.1f %.1fZ"/>`+"\n", ink, tip.X, tip.Y, base.X+dx, base.Y+dy,
		base.X-dx, base.Y-dy)
}
