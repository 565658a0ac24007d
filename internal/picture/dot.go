package picture

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// WriteDOT writes the diagram in Graphviz's language, whatever its size.
func (d *Diagram) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	heading := append([]line{say(plain, d.title)}, d.caption...)
	fmt.Fprintf(out, "digraph {\n  graph [rankdir=LR labelloc=t fontname=monospace label=%s]\n", dotLabel(heading))
	fmt.Fprint(out, "  node [fontname=monospace fontsize=12]\n  edge [fontname=monospace fontsize=11]\n")
	for _, b := range d.boxes {
		fmt.Fprintf(out, "  n%d [id=n%[1]d label=%s", b.index, dotLabel(b.lines))
		if b.name != "" {
			fmt.Fprintf(out, " xlabel=%s", dotLabel([]line{say(plain, b.name)}))
		}
		fmt.Fprintf(out, " %s color=%q fillcolor=%q]\n", dotShapes[b.shape], inks[b.tone], b.fill())
	}
	for _, a := range d.arrows {
		fmt.Fprintf(out, "  n%d -> n%d [label=%s color=%q", a.from.index, a.to.index, dotLabel(a.lines), inks[a.tone])
		if a.bothWays {
			fmt.Fprint(out, " dir=both")
		}
		if a.uses != nil {
			fmt.Fprintf(out, ` href="#n%d"`, a.uses.index)
		}
		fmt.Fprint(out, "]\n")
	}
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

var dotShapes = [...]string{
	card:   `shape=box style="rounded,filled"`,
	circle: "shape=circle",
	ring:   "shape=doublecircle",
	square: "shape=box",
	block:  "shape=square style=filled width=0.25",
}

// dotLabel quotes text. Graphviz reads both backslash escapes and HTML entities in a quoted label.
func dotLabel(lines []line) string {
	var label strings.Builder
	label.WriteByte('"')
	for i, l := range lines {
		if i > 0 {
			label.WriteString(`\n`)
		}
		for _, r := range l.String() {
			switch r {
			case '"', '\\':
				label.WriteString(`\` + string(r))
			case '&':
				label.WriteString("&amp;")
			default:
				label.WriteRune(r)
			}
		}
	}
	label.WriteByte('"')
	return label.String()
}
