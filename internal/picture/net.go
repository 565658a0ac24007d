package picture

import (
	"cmp"
	"strconv"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	labelColumns = 18 // at which a transition's label wraps
	nameLength   = 32 // at which a node's name is cut
)

// Net draws places as circles with their initial tokens, and transitions as boxes with their labels.
// The boxes are in the net's order, with the places first.
func Net(net *petri.Net) *Diagram {
	d := &Diagram{title: wording.Name(printable(net.Name))}
	for _, p := range net.Places {
		d.add(box{shape: circle, name: nodeName(cmp.Or(p.Name, p.ID)), given: given(p.Position)})
	}
	places := d.boxes
	for _, term := range net.Initial {
		marking := strconv.FormatInt(int64(term.Count), 10)
		if term.Count == 1 {
			marking = "●"
		}
		places[term.Place].lines = []line{say(plain, marking)}
	}
	for _, term := range net.Final {
		places[term.Place].shape = ring
	}
	for _, t := range net.Transitions {
		transition := d.add(transitionBox(t))
		for _, term := range t.Pre {
			d.join(arrow{from: places[term.Place], to: transition, lines: weight(term),
				bothWays: t.Post.Count(term.Place) == term.Count})
		}
		for _, term := range t.Post {
			if t.Pre.Count(term.Place) != term.Count {
				d.join(arrow{from: transition, to: places[term.Place], lines: weight(term)})
			}
		}
	}
	return d
}

func transitionBox(t petri.TransitionInfo) box {
	b := box{shape: block, given: given(t.Position)}
	// The name is what tells it from other transitions with its label, and what an attack calls it.
	if name := cmp.Or(t.Name, t.ID); name != string(t.Label) {
		b.name = nodeName(name)
	}
	if t.Label != petri.Tau {
		b.shape, b.lines = square, say(plain, wording.Name(printable(string(t.Label)))).wrap(labelColumns)
	}
	return b
}

func nodeName(name string) string { return wording.Clip(wording.Name(printable(name)), nameLength) }

func given(p petri.Point) point { return point{float64(p.X), float64(p.Y)} }

func weight(arc petri.Term) []line {
	if arc.Count == 1 {
		return nil
	}
	return []line{say(plain, strconv.FormatInt(int64(arc.Count), 10))}
}
