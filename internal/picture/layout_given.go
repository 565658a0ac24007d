package picture

import (
	"math"
	"slices"
)

const (
	// clearance is the space that a node should have round it, for the heads of its arcs.
	clearance = 26
	// maxStretch is how much larger a drawing may be made for the sake of its few most crowded nodes.
	maxStretch = 2.5
	// maxSide is a size in pixels beyond which the positions cannot have been meant as a drawing.
	maxSide = 30_000
)

// layOutAsGiven uses the positions in the net's file. It returns nil if those do not make a drawing, as when
// some are missing, or a tool has put every node on the same spot.
func (d *Diagram) layOutAsGiven() *layout {
	unknown := 0
	for _, b := range d.boxes {
		if b.given == (point{}) {
			unknown++
		}
	}
	if unknown > 1 || len(d.boxes) < 2 { // one node may really be at the origin
		return nil
	}
	scale, ok := d.scaleOfGiven()
	if !ok {
		return nil
	}
	l := d.newLayout()
	for i, b := range d.boxes {
		l.centres[i] = point{b.given.X * scale, b.given.Y * scale}
		if distance(b.given, d.boxes[0].given)*scale > maxSide {
			return nil
		}
	}
	joined := map[[2]*box]bool{}
	for _, a := range d.arrows {
		joined[[2]*box{a.from, a.to}] = true
	}
	for i, a := range d.arrows {
		l.routes[i] = l.arcThrough(a, d.detour(l, a, joined[[2]*box{a.to, a.from}])...)
	}
	return d.finish(l)
}

// scaleOfGiven converts the file's units, in which nodes had other sizes than here. Most nodes get
// their clearance, and no two touch.
func (d *Diagram) scaleOfGiven() (scale float64, ok bool) {
	outlines := make([]Size, len(d.boxes))
	for i, b := range d.boxes {
		outlines[i] = b.outline()
	}
	wanted, needed := make([]float64, len(d.boxes)), 0.0
	for i, a := range d.boxes {
		for j, b := range d.boxes[:i] {
			apart := func(gap float64) float64 {
				return min(((outlines[i].Width+outlines[j].Width)/2+gap)/math.Abs(a.given.X-b.given.X),
					((outlines[i].Height+outlines[j].Height)/2+gap)/math.Abs(a.given.Y-b.given.Y))
			}
			comfortable := apart(clearance)
			wanted[i], wanted[j] = max(wanted[i], comfortable), max(wanted[j], comfortable)
			needed = max(needed, apart(headLength))
		}
	}
	slices.Sort(wanted)
	usual := wanted[len(wanted)*2/3]
	return max(usual, needed), !math.IsInf(needed, 0) && needed <= maxStretch*usual
}

// detour bends an arc round the nodes in its way, and away from an arc in the opposite direction. The
// bends in the file are not read.
func (d *Diagram) detour(l *layout, a *arrow, opposed bool) []point {
	from, to := l.centres[a.from.index], l.centres[a.to.index]
	length := distance(from, to)
	aside := func(share, by float64) point {
		p := towards(from, to, share*length)
		return point{p.X + by*(to.Y-from.Y)/length, p.Y - by*(to.X-from.X)/length}
	}
	offsets := []float64{0, 28, -28, 52, -52}
	if opposed {
		offsets = []float64{10, 34, 58}
	}
	var best []point
	fewest := math.MaxInt
	for _, by := range offsets {
		var bends []point
		if by != 0 {
			bends = []point{aside(0.25, by), aside(0.75, by)}
		}
		if hit := d.nodesUnder(l, a, slices.Concat([]point{from}, bends, []point{to})); hit < fewest {
			best, fewest = bends, hit
		}
		if fewest == 0 || len(d.boxes) > maxFussy {
			break
		}
	}
	return best
}

func (d *Diagram) nodesUnder(l *layout, a *arrow, path []point) (count int) {
	for i, b := range d.boxes {
		node := area{l.centres[i], b.outline().grown(headLength)}
		if b != a.from && b != a.to {
			count += node.crossings(path)
		}
	}
	return count
}
