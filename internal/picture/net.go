package picture

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
)

// maxDots is the most tokens that are drawn, and not counted.
const maxDots = 2

// Net draws places as circles with their initial tokens, and transitions as boxes with their labels.
func Net(net *petri.Net) *Diagram {
	d := &Diagram{title: wording.Name(printable(net.Name))}
	places := make([]*box, len(net.Places))
	for i, p := range net.Places {
		places[i] = d.add(box{shape: circle, name: wording.Name(printable(cmp.Or(p.Name, p.ID)))})
	}
	for _, term := range net.Initial {
		marking := strconv.FormatInt(int64(term.Count), 10)
		if term.Count <= maxDots {
			marking = strings.Repeat("●", int(term.Count))
		}
		places[term.Place].lines = []line{say(plain, marking)}
	}
	for _, t := range net.Transitions {
		transition := d.add(box{shape: square, lines: []line{say(plain, wording.Name(printable(string(t.Label))))},
			name: wording.Name(printable(transitionName(t)))})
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

// transitionName returns what tells a transition from others with its label, if anything does.
func transitionName(t petri.TransitionInfo) string {
	for _, name := range [...]string{t.Name, t.ID} {
		if name != "" && name != string(t.Label) {
			return name
		}
	}
	return ""
}

func weight(arc petri.Term) []line {
	if arc.Count == 1 {
		return nil
	}
	return []line{say(plain, strconv.FormatInt(int64(arc.Count), 10))}
}
