package picture

import (
	"errors"
	"math"
)

// ErrTooLarge reports a diagram whose layout would take too long.
var ErrTooLarge = errors.New("the picture is too large to lay out; convert it to .dot, and use Graphviz's sfdp")

// maxEffort keeps a layout, which cannot be interrupted, to a few seconds.
const maxEffort = 5000

// screen is the frame of a picture in a file. It fills a laptop's width, and its reader can scroll down.
var screen = Size{Width: 1310, Height: 1800}

// layout gives positions to the boxes and arrows of a diagram, in their order.
type layout struct {
	Size
	centres []point
	names   []point // the middle of each box's name
	routes  []route

	nameSide point // where a name stands if nothing is in its way
}

type route struct {
	points []point // from the edge of one box, by way of any bends, to the edge of the other
	label  point   // its middle
	back   bool    // it runs against the direction in which the net is read
}

// layOut fits the diagram to a frame as well as it can.
func (d *Diagram) layOut(frame Size) (*layout, error) {
	switch {
	case len(d.boxes) == 0:
		return new(layout), nil
	case len(d.boxes)+len(d.arrows) > maxEffort:
		return nil, ErrTooLarge
	case d.boxes[0].shape == card:
		return d.layOutTrees(frame), nil
	}
	if l := d.layOutAsGiven(); l != nil {
		return l, nil
	}
	return d.layOutInLayers(frame)
}

func (d *Diagram) newLayout() *layout {
	return &layout{centres: make([]point, len(d.boxes)), routes: make([]route, len(d.arrows)), nameSide: compass[0]}
}

// finish finds room for the names, and then moves the picture to the origin and measures it.
func (d *Diagram) finish(l *layout) *layout {
	d.placeNames(l)
	low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	var all []*point
	include := func(centre *point, size Size) {
		low = point{min(low.X, centre.X-size.Width/2), min(low.Y, centre.Y-size.Height/2)}
		high = point{max(high.X, centre.X+size.Width/2), max(high.Y, centre.Y+size.Height/2)}
		all = append(all, centre)
	}
	for i, b := range d.boxes {
		include(&l.centres[i], b.outline())
		include(&l.names[i], b.nameSize())
	}
	for i, a := range d.arrows {
		r := &l.routes[i]
		include(&r.label, measure(a.lines))
		for j := range r.points {
			include(&r.points[j], Size{})
		}
	}
	for _, p := range all {
		*p = point{p.X - low.X, p.Y - low.Y}
	}
	l.Size = Size{high.X - low.X, high.Y - low.Y}
	return l
}

// arcThrough joins two nodes of a net, and has its label in the middle of its longest stretch.
func (l *layout) arcThrough(a *arrow, bends ...point) route {
	from, to := l.centres[a.from.index], l.centres[a.to.index]
	r := route{points: append(append([]point{from}, bends...), to)}
	last := len(r.points) - 1
	r.points[0], r.points[last] = a.from.edge(from, r.points[1]), a.to.edge(to, r.points[last-1])
	longest := -1.0
	for i := range last {
		if length := distance(r.points[i], r.points[i+1]); length > longest {
			longest, r.label = length, towards(r.points[i], r.points[i+1], length/2)
		}
	}
	return r
}
