package picture

import (
	"bytes"
	"fmt"
	"html"
	"io"
)

const (
	margin    = 20
	titleSize = 1.25 // times the other text
)

type canvas struct{ bytes.Buffer }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// WriteSVG lays the diagram out. It returns [ErrTooLarge] at once if that would take long.
func (d *Diagram) WriteSVG(w io.Writer) error {
	l, err := d.layOut()
	if err != nil {
		return err
	}
	title := wrap(plain, d.title, captionColumns*4/5)
	titled, captioned := measure(title), measure(d.caption)
	top := titled.height*titleSize + captioned.height
	if top > 0 {
		top += margin
	}
	width, height := max(l.width, titled.width*titleSize, captioned.width)+2*margin, top+l.height+2*margin

	var c canvas
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" font-size="%d" `, width, height, fontSize)
	c.printf(`font-family="ui-monospace, Menlo, 'DejaVu Sans Mono', Consolas, monospace">`+"\n<title>%s</title>\n",
		html.EscapeString(d.title))
	c.printf("<style>:target rect{stroke-width:4} a:hover{text-decoration:underline}</style>\n")
	c.printf(`<rect width="100%%" height="100%%" fill="#ffffff"/>`+"\n"+`<g transform="translate(%d %[1]d)">`+"\n",
		margin)
	c.printf(`<g transform="scale(%v)" font-weight="bold">`+"\n", titleSize)
	c.text(title, point{Y: titled.height/2 - 4})
	c.printf("</g>\n")
	c.text(d.caption, point{Y: titled.height*titleSize + captioned.height/2})
	c.printf(`<g transform="translate(0 %.0f)" text-anchor="middle">`+"\n", top)
	for i, a := range d.arrows {
		c.arrow(a, l, l.routes[i].bends)
	}
	for i, a := range d.arrows {
		c.label(a, l.routes[i].label)
	}
	for i, b := range d.boxes {
		c.box(b, l.centres[i])
	}
	c.printf("</g>\n</g>\n</svg>\n")
	_, err = c.WriteTo(w)
	return err
}

// text centres lines vertically on a point.
func (c *canvas) text(lines []line, at point) {
	const baseline = 0.35 * fontSize
	for i, l := range lines {
		c.printf(`<text x="%.1f" y="%.1f">`, at.X, at.Y+baseline+(float64(i)-float64(len(lines)-1)/2)*lineHeight)
		for _, s := range l {
			c.printf(`<tspan fill="%s">%s</tspan>`, inks[s.tone], html.EscapeString(s.text))
		}
		c.printf("</text>\n")
	}
}

func (c *canvas) rectangle(centre point, size extent, radius float64, fill, stroke string) {
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.0f" fill="%s" stroke="%s"/>`+"\n",
		centre.X-size.width/2, centre.Y-size.height/2, size.width, size.height, radius, fill, stroke)
}

func (c *canvas) box(b *box, at point) {
	size := b.outline()
	c.printf(`<g id="%s">`+"\n", b.id())
	switch b.shape {
	case circle:
		c.rectangle(at, size, size.width/2, fills[plain], inks[plain])
	case square:
		c.rectangle(at, size, 2, fills[quiet], inks[plain])
	default:
		c.rectangle(at, size, 7, fills[b.tone], inks[max(b.tone, quiet)])
	}
	c.text(b.lines, at)
	if b.name != "" {
		name := say(plain, b.name)
		if b.shape == square {
			name = say(quiet, b.name)
		}
		// The white edge keeps a name legible where an arc runs under it.
		c.printf(`<g stroke="#ffffff" stroke-width="3" paint-order="stroke">`)
		c.text([]line{name}, point{X: at.X, Y: at.Y - size.height/2 - lineHeight/2 - 1})
		c.printf("</g>\n")
	}
	c.printf("</g>\n")
}

func (c *canvas) label(a *arrow, at point) {
	if len(a.lines) == 0 {
		return
	}
	if a.uses != nil {
		c.printf(`<a href="#%s">`+"\n", a.uses.id())
		defer c.printf("</a>\n")
	}
	size := measure(a.lines)
	c.rectangle(at, extent{size.width + padding, size.height}, 3, fills[plain], "none")
	c.text(a.lines, at)
}
