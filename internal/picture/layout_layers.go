package picture

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/d2lang/dagro"
)

// layering is a net in layers. It is worked out from top to bottom, with X along a layer, and is turned
// at the end if it is to be read from left to right.
type layering struct {
	*Diagram
	style
	nodes  []*stop   // by box
	arcs   [][]*stop // by arrow: its upper end, the layers that it crosses, and its lower end
	layers [][]*stop
}

type style struct {
	sideways bool
	air      float64 // added between layers
}

var styles = [...]style{{true, 30}, {false, 14}, {true, 0}, {false, 0}}

// layOutInLayers takes the first style that fits the frame, or else the one that has to shrink least.
func (d *Diagram) layOutInLayers(frame Size) (*layout, error) {
	ranks := d.rank()
	if d.effort(ranks) > maxEffort {
		return nil, ErrTooLarge
	}
	g := &layering{Diagram: d}
	if err := g.arrange(ranks); err != nil {
		return nil, err
	}
	var best *layout
	for _, style := range styles {
		l := g.read(style)
		if best == nil || l.scaleIn(frame) > best.scaleIn(frame) {
			best = l
		}
		if best.scaleIn(frame) == 1 {
			break
		}
	}
	return best, nil
}

// read keeps room for each name along its layer, where no arc runs: above its node, or to the right of it.
func (g *layering) read(s style) *layout {
	g.style = s
	for i, b := range g.boxes {
		half, name := g.turned(b.outline()).Width/2, g.turned(b.nameSize()).Width
		g.nodes[i].before, g.nodes[i].after = half, half+name
		if g.sideways {
			g.nodes[i].before, g.nodes[i].after = half+name, half
		}
	}
	tighten(slices.Clone(g.layers))
	l := g.layout()
	if !g.sideways {
		l.nameSide = point{1, 0}
	}
	return g.finish(l)
}

// arrange has dagre choose the layers, and the order in each.
func (g *layering) arrange(ranks []int) error {
	graph := dagro.NewGraph(dagro.GraphOptions{Multigraph: true}).SetGraph(dagro.Attrs{"nodesep": 1, "edgesep": 1})
	nodes, edges := make([]dagro.Attrs, len(g.boxes)), make([]dagro.Attrs, len(g.arrows))
	for i, b := range g.boxes {
		nodes[i] = dagro.Attrs{"width": 1, "height": 1}
		graph.SetNode(b.id(), nodes[i])
	}
	for i, a := range g.arrows {
		upper, lower := a.ends(ranks)
		edges[i] = dagro.Attrs{}
		graph.SetEdge(upper.id(), lower.id(), edges[i], strconv.Itoa(i))
	}
	if err := dagro.Layout(graph); err != nil {
		return fmt.Errorf("laying it out: %w", err)
	}
	g.takeStops(nodes, edges, ranks)
	return nil
}

func (g *layering) takeStops(nodes, edges []dagro.Attrs, ranks []int) {
	layerAt := map[float64]int{}
	for _, node := range nodes {
		layerAt[number(node, "y")] = 0
	}
	for layer, y := range slices.Sorted(maps.Keys(layerAt)) {
		layerAt[y] = layer
	}
	g.layers = make([][]*stop, len(layerAt))
	add := func(layer int, x float64) *stop {
		s := &stop{layer: layer, x: -x} // dagre puts the first of two equals last
		g.layers[layer] = append(g.layers[layer], s)
		return s
	}
	for _, node := range nodes {
		g.nodes = append(g.nodes, add(layerAt[number(node, "y")], number(node, "x")))
	}
	for i, a := range g.arrows {
		upper, lower := a.ends(ranks)
		stops := []*stop{g.nodes[upper.index]}
		points := edges[i]["points"].([]dagro.Point)
		for _, p := range points[1 : len(points)-1] {
			if layer, ok := layerAt[p.Y]; ok { // the other points are between layers
				stops = append(stops, add(layer, p.X))
			}
		}
		stops = append(stops, g.nodes[lower.index])
		for j, s := range stops[1:] {
			s.links, stops[j].links = append(s.links, stops[j]), append(stops[j].links, s)
		}
		g.arcs = append(g.arcs, stops)
	}
}

func (a *arrow) ends(ranks []int) (upper, lower *box) {
	if ranks[a.from.index] > ranks[a.to.index] {
		return a.to, a.from
	}
	return a.from, a.to
}

func (g *layering) turned(s Size) Size {
	if g.sideways {
		return Size{s.Height, s.Width}
	}
	return s
}

func (b *box) id() string { return "n" + strconv.Itoa(b.index) }

func number(of dagro.Attrs, key string) float64 {
	value, _ := of[key].(float64)
	return value
}
