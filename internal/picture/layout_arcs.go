package picture

import (
	"cmp"
	"math"
	"slices"
)

// The gap between two layers grows with the sideways distance that an arc has to cover in it.
const (
	minGap, maxGap = 20, 64
	gapPerShift    = 0.12
	weightedGap    = 44 // it holds an arc's weight
)

// portGap keeps apart the arcs on one side of a node, so that no head seems to belong to another.
const portGap = 11

// band is the stretch of Y that a layer takes up.
type band struct{ top, bottom float64 }

func (b band) middle() float64 { return (b.top + b.bottom) / 2 }

func (g *layering) bands() []band {
	heights, gaps := make([]float64, len(g.layers)), make([]float64, len(g.layers))
	for i, b := range g.boxes {
		// A long name may hang over into the gaps.
		layer, name := g.nodes[i].layer, g.turned(b.nameSize()).Height-2*minGap
		heights[layer] = max(heights[layer], g.turned(b.outline()).Height, name)
	}
	for i, stops := range g.arcs {
		for j, from := range stops[:len(stops)-1] {
			gap := min(minGap+gapPerShift*math.Abs(stops[j+1].x-from.x), maxGap)
			if g.arrows[i].lines != nil {
				gap = max(gap, weightedGap)
			}
			gaps[from.layer] = max(gaps[from.layer], gap)
		}
	}
	bands, top := make([]band, len(g.layers)), 0.0
	for layer, height := range heights {
		bands[layer] = band{top, top + height}
		top += height + max(gaps[layer], minGap) + g.air
	}
	return bands
}

// port is the bend at which an arc has left the layer of one of its nodes.
type port struct {
	bend *point
	aim  float64 // the X that the arc heads for
}

// face is the upper or the lower side of a node.
type face struct {
	node  *box
	lower bool
}

// layout leads arcs straight through layers, and sideways only in the gaps, so they pass under no node.
func (g *layering) layout() *layout {
	bands, bends, ports := g.bands(), make([][]point, len(g.arcs)), map[face][]port{}
	for i, stops := range g.arcs {
		last := len(stops) - 1
		for j, s := range stops {
			if j > 0 {
				bends[i] = append(bends[i], point{s.x, bands[s.layer].top - headLength})
			}
			if j < last {
				bends[i] = append(bends[i], point{s.x, bands[s.layer].bottom + headLength})
			}
		}
		upper, lower := face{g.arrows[i].from, true}, face{g.arrows[i].to, false}
		if g.runsBack(g.arrows[i]) {
			upper.node, lower.node = lower.node, upper.node
		}
		ports[upper] = append(ports[upper], port{&bends[i][0], stops[1].x})
		ports[lower] = append(ports[lower], port{&bends[i][len(bends[i])-1], stops[last-1].x})
	}
	for side, sharing := range ports {
		g.spread(side, sharing, bands)
	}

	l := g.newLayout()
	for i, s := range g.nodes {
		l.centres[i] = g.upright(point{s.x, bands[s.layer].middle()})
	}
	for i, a := range g.arrows {
		for j, bend := range bends[i] {
			bends[i][j] = g.upright(bend)
		}
		if g.runsBack(a) {
			slices.Reverse(bends[i])
		}
		l.routes[i] = l.arcThrough(a, bends[i]...)
		l.routes[i].back = g.runsBack(a) && !a.bothWays
	}
	return l
}

// spread moves each port towards its arc's aim, as far as the node's neighbours in the layer allow.
func (g *layering) spread(side face, ports []port, bands []band) {
	at, next := g.nodes[side.node.index], -1
	if side.lower {
		next = 1
	}
	middle := bands[at.layer].middle()
	share := (ports[0].bend.Y - middle) / (bands[at.layer+next].middle() - middle)
	reach := g.turned(side.node.outline()).Width/2 + 2*headLength
	slices.SortStableFunc(ports, func(a, b port) int { return cmp.Compare(a.aim, b.aim) })
	gap := min(portGap, 2*reach/float64(len(ports)))
	floor := at.x - reach
	for i, p := range ports {
		ceiling := at.x + reach - gap*float64(len(ports)-1-i)
		p.bend.X = max(floor, min(at.x+share*(p.aim-at.x), ceiling))
		floor = p.bend.X + gap
	}
}

func (g *layering) runsBack(a *arrow) bool {
	return g.nodes[a.from.index].layer > g.nodes[a.to.index].layer
}

func (g *layering) upright(p point) point {
	if g.sideways {
		return point{p.Y, p.X}
	}
	return p
}
