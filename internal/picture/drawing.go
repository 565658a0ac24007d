package picture

import "github.com/resbisim/resbisim/tableau/petri"

// Drawing is a picture of a net for the page, which marks tokens and transitions on top of it.
type Drawing struct {
	SVG         string  `json:"svg"`
	Width       float64 `json:"width,omitempty"`
	Height      float64 `json:"height,omitempty"`
	Places      []Spot  `json:"places,omitempty"`
	Transitions []Spot  `json:"transitions,omitempty"`
}

// Spot is the centre and the size of a node in a [Drawing].
type Spot struct {
	ID     string  `json:"id"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// DrawNet lays a net out for a frame, with no title. It returns [ErrTooLarge] at once if that would take long.
func DrawNet(net *petri.Net, frame Size) (Drawing, error) {
	if len(net.Places)+len(net.Transitions) > maxEffort { // even its diagram would take much of a server's memory
		return Drawing{}, ErrTooLarge
	}
	d := Net(net)
	d.title = ""
	l, err := d.layOut(frame)
	if err != nil {
		return Drawing{}, err
	}
	whole := l.grown(2 * margin)
	drawing := Drawing{SVG: d.paint(l).String(), Width: whole.Width, Height: whole.Height}
	spot := func(id string, index int) Spot {
		at, size := l.centres[index], d.boxes[index].outline()
		return Spot{id, at.X + margin, at.Y + margin, size.Width, size.Height}
	}
	for i, p := range net.Places {
		drawing.Places = append(drawing.Places, spot(p.ID, i))
	}
	for i, t := range net.Transitions {
		drawing.Transitions = append(drawing.Transitions, spot(t.ID, len(net.Places)+i))
	}
	return drawing, nil
}
