package picture

import "math"

// Size is a width and a height, in pixels.
type Size struct{ Width, Height float64 }

func (s Size) grown(by float64) Size { return Size{s.Width + by, s.Height + by} }

// scaleIn returns how far s must shrink to fit a frame, which is 1 if it need not.
func (s Size) scaleIn(frame Size) float64 { return min(1, frame.Width/s.Width, frame.Height/s.Height) }

type point struct{ X, Y float64 }

func distance(a, b point) float64 { return math.Hypot(b.X-a.X, b.Y-a.Y) }

func towards(from, to point, length float64) point {
	share := length / max(distance(from, to), 1e-9)
	return point{from.X + (to.X-from.X)*share, from.Y + (to.Y-from.Y)*share}
}

// area is an upright rectangle.
type area struct {
	centre point
	Size
}

func (a area) overlaps(b area) bool {
	return 2*math.Abs(a.centre.X-b.centre.X) < a.Width+b.Width && 2*math.Abs(a.centre.Y-b.centre.Y) < a.Height+b.Height
}

// crossedBy reports whether a straight stretch of an arc passes through the area.
func (a area) crossedBy(from, to point) bool {
	dx, dy := to.X-from.X, to.Y-from.Y
	if !a.overlaps(area{point{from.X + dx/2, from.Y + dy/2}, Size{math.Abs(dx), math.Abs(dy)}}) {
		return false
	}
	// Both are measured at right angles to the stretch, in units of its length.
	offset := math.Abs(dx*(a.centre.Y-from.Y) - dy*(a.centre.X-from.X))
	reach := (math.Abs(dx)*a.Height + math.Abs(dy)*a.Width) / 2
	return offset < reach
}

// edge returns where a line from the centre of a place or a transition leaves it.
func (b *box) edge(centre, to point) point {
	size := b.outline()
	if b.isPlace() {
		return towards(centre, to, size.Width/2)
	}
	share := min(size.Width/math.Abs(to.X-centre.X), size.Height/math.Abs(to.Y-centre.Y), 2) / 2
	return towards(centre, to, share*distance(centre, to))
}

func (a area) crossings(path []point) (count int) {
	for i := 1; i < len(path); i++ {
		if a.crossedBy(path[i-1], path[i]) {
			count++
		}
	}
	return count
}
