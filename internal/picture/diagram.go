// Package picture draws nets, tableaux and winning attacks, as DOT or as SVG.
//
// Each subject is first turned into a [Diagram] of boxes and arrows, which knows no format. A net
// without positions is put in layers by dagro, a Go port of dagre. Graphviz as WebAssembly routes arcs
// better, but its Go binding compiles it whenever the program starts, whatever the command.
package picture

import "strings"

// Diagram is a picture that has no positions yet.
type Diagram struct {
	title   string
	caption []line
	boxes   []*box
	arrows  []*arrow
}

type shape int

const (
	card   shape = iota
	circle       // a place
	ring         // a place of the final marking
	square       // a transition
	block        // a silent transition
)

// tone is what a colour means. Words always say the same, for those who cannot see it.
type tone int

const (
	plain tone = iota
	quiet
	leftSide
	rightSide
	rule
	success
	failure
)

var (
	inks = [...]string{plain: "#1c2330", quiet: "#5b6575", leftSide: "#1659b8", rightSide: "#a84a00", rule: "#6d3bbd",
		success: "#17703c", failure: "#b92330"}
	fills = [...]string{plain: "#ffffff", quiet: "#f3f5f8", rule: "#f7f3fe", success: "#ecf8f0", failure: "#fdf0f0"}
)

type box struct {
	index int
	shape shape
	tone  tone
	lines []line // inside it
	name  string // beside a node of a net
	given point  // where the net's file has it; zero if it does not say
}

func (b *box) isPlace() bool { return b.shape == circle || b.shape == ring }

type arrow struct {
	from, to *box
	tone     tone
	lines    []line
	bothWays bool
	uses     *box // the lemma that a REDUCE arrow links to
}

// span is text in one colour. It has no control characters: all names pass through a [speaker].
type span struct {
	text string
	tone tone
}

type line []span

func say(tone tone, text string) line { return line{{text, tone}} }

func (l line) String() string {
	var text strings.Builder
	for _, s := range l {
		text.WriteString(s.text)
	}
	return text.String()
}

func (d *Diagram) add(b box) *box {
	b.index = len(d.boxes)
	d.boxes = append(d.boxes, &b)
	return &b
}

func (d *Diagram) join(a arrow) *arrow {
	d.arrows = append(d.arrows, &a)
	return &a
}

// fold stands in for what is left out below a box.
func (d *Diagram) fold(from *box, text string) *arrow {
	return d.join(arrow{from: from, to: d.add(box{tone: quiet, lines: []line{say(quiet, text)}}), tone: quiet})
}
