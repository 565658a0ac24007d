package pnml

import (
	"cmp"
	"math"
	"strconv"

	"github.com/resbisim/resbisim/tableau/petri"
)

// loadGraphics uses up the layout of e, and keeps only the position of a place or a transition.
func (s *stream) loadGraphics(e, graphics *element) {
	if !e.is("place") && !e.is("transition") {
		s.skip(graphics, nil)
		return
	}
	s.skip(graphics, func(part *element) {
		if part.is("position") {
			e.position = point(part.attr("x"), part.attr("y"))
		}
	})
}

// position returns where a node is drawn. TAPAAL has it in attributes.
func (r *reader) position(e *element) petri.Point {
	r.firstPage = cmp.Or(r.firstPage, r.page)
	r.severalPages = r.severalPages || r.page != r.firstPage
	if x := e.attr("positionX"); x != "" {
		return point(x, e.attr("positionY"))
	}
	return e.position
}

// point gives no position for what is not a pair of numbers. That changes no verdict.
func point(x, y string) petri.Point {
	across, errX := strconv.ParseFloat(x, 32)
	down, errY := strconv.ParseFloat(y, 32)
	if errX != nil || errY != nil || math.IsNaN(across+down) || math.IsInf(across+down, 0) {
		return petri.Point{}
	}
	return petri.Point{X: float32(across), Y: float32(down)}
}

// dropMixedPositions forgets the positions of a net on several pages, each with coordinates of its own.
func (r *reader) dropMixedPositions() {
	if !r.severalPages {
		return
	}
	for i := range r.Places {
		r.Places[i].Position = petri.Point{}
	}
	for i := range r.Transitions {
		r.Transitions[i].Position = petri.Point{}
	}
}
