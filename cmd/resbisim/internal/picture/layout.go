package picture

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/d2lang/dagro"
)

// ErrTooLarge reports a diagram whose layout would take too long.
var ErrTooLarge = errors.New("the picture is too large to lay out")

// maxEffort keeps a layout, which cannot be interrupted, to a few seconds.
const maxEffort = 5000

type point = dagro.Point

// layout gives positions to the boxes and arrows of a diagram, in their order.
type layout struct {
	extent
	centres []point
	routes  []route
}

type route struct {
	bends       []point // between the two boxes
	label       point
	labelsWidth float64 // of the widest label in the same column
}

func (d *Diagram) layOut() (*layout, error) {
	if len(d.boxes) == 0 {
		return new(layout), nil
	}
	if len(d.boxes)+len(d.arrows) > maxEffort {
		return nil, ErrTooLarge
	}
	ranks := d.rank()
	if d.effort(ranks) > maxEffort {
		return nil, ErrTooLarge
	}
	whole := dagro.Attrs{"rankdir": "LR", "nodesep": 12, "edgesep": 12, "ranksep": columnGap}
	graph := dagro.NewGraph(dagro.GraphOptions{Multigraph: true}).SetGraph(whole)
	nodes, edges := make([]dagro.Attrs, len(d.boxes)), make([]dagro.Attrs, len(d.arrows))
	for i, b := range d.boxes {
		nodes[i] = sized(b.room())
		graph.SetNode(b.id(), nodes[i])
	}
	for i, a := range d.arrows {
		from, to := a.from, a.to
		if a.backwards(ranks) {
			from, to = to, from
		}
		edges[i] = sized(measure(a.lines))
		edges[i]["labelpos"] = "c"
		graph.SetEdge(from.id(), to.id(), edges[i], strconv.Itoa(i))
	}
	if err := dagro.Layout(graph); err != nil {
		return nil, fmt.Errorf("laying it out: %w", err)
	}
	return d.readLayout(whole, nodes, edges, ranks), nil
}

func (a *arrow) backwards(ranks []int) bool { return ranks[a.from.index] > ranks[a.to.index] }

func (d *Diagram) readLayout(whole dagro.Attrs, nodes, edges []dagro.Attrs, ranks []int) *layout {
	l := &layout{extent: extent{number(whole, "width"), number(whole, "height")}}
	// Dagre stacks siblings from the bottom up.
	upright := func(p point) point { return point{X: p.X, Y: l.height - p.Y} }
	for _, node := range nodes {
		l.centres = append(l.centres, upright(position(node)))
	}
	widths := map[float64]float64{}
	for i, edge := range edges {
		points := edge["points"].([]point)
		for j, p := range points {
			points[j] = upright(p)
		}
		if d.arrows[i].backwards(ranks) {
			slices.Reverse(points)
		}
		l.routes = append(l.routes, route{bends: points[1 : len(points)-1], label: upright(position(edge))})
		widths[points[1].X] = max(widths[points[1].X], number(edge, "width"))
	}
	for i, r := range l.routes {
		l.routes[i].labelsWidth = widths[r.bends[0].X]
	}
	return l
}

func (b *box) id() string { return "n" + strconv.Itoa(b.index) }

func sized(e extent) dagro.Attrs { return dagro.Attrs{"width": e.width, "height": e.height} }

func position(of dagro.Attrs) point { return point{X: number(of, "x"), Y: number(of, "y")} }

func number(of dagro.Attrs, key string) float64 {
	value, _ := of[key].(float64)
	return value
}
