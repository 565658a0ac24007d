package picture

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/d2lang/dagro"
)

// ErrTooLarge reports a diagram whose layout would take too long.
var ErrTooLarge = errors.New("the picture is too large to lay out; convert it to .dot, and use Graphviz's sfdp")

// maxEffort keeps a layout, which cannot be interrupted, to a few seconds.
const maxEffort = 5000

type point = dagro.Point

// layout gives positions to the boxes and arrows of a diagram, in their order.
type layout struct {
	extent
	centres []point
	routes  []route
	widths  map[float64]float64 // of each column of boxes or labels, by its middle
}

type route struct {
	bends []point // between the two boxes
	label point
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
	l := &layout{extent: extent{number(whole, "width"), number(whole, "height")}, widths: map[float64]float64{}}
	// Dagre stacks siblings from the bottom up.
	upright := func(p point) point { return point{X: p.X, Y: l.height - p.Y} }
	place := func(item dagro.Attrs) point {
		at := upright(point{X: number(item, "x"), Y: number(item, "y")})
		l.widths[at.X] = max(l.widths[at.X], number(item, "width"))
		return at
	}
	for _, node := range nodes {
		l.centres = append(l.centres, place(node))
	}
	for i, edge := range edges {
		points := edge["points"].([]point)
		r := route{bends: points[1 : len(points)-1], label: place(edge)}
		for j, bend := range r.bends {
			r.bends[j] = upright(bend)
		}
		if d.arrows[i].backwards(ranks) {
			slices.Reverse(r.bends)
		}
		l.routes = append(l.routes, r)
	}
	return l
}

func (b *box) id() string { return "n" + strconv.Itoa(b.index) }

func sized(e extent) dagro.Attrs { return dagro.Attrs{"width": e.width, "height": e.height} }

func number(of dagro.Attrs, key string) float64 {
	value, _ := of[key].(float64)
	return value
}
