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
	l, err := d.layOut(screen)
	if err != nil {
		return err
	}
	_, err = d.paint(l).WriteTo(w)
	return err
}

func (d *Diagram) paint(l *layout) *canvas {
	title := wrap(plain, d.title, captionColumns*4/5)
	titled, captioned := measure(title), measure(d.caption)
	top := titled.Height*titleSize + captioned.Height
	if top > 0 {
		top += margin
	}
	width, height := max(l.Width, titled.Width*titleSize, captioned.Width)+2*margin, top+l.Height+2*margin

	c := new(canvas)
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" font-size="%d" `, width, height, fontSize)
	c.printf(`font-family="ui-monospace, Menlo, 'DejaVu Sans Mono', Consolas, monospace">`+"\n<title>%s</title>\n",
		html.EscapeString(d.title))
	c.printf("<style>:target rect{stroke-width:4} a:hover{text-decoration:underline}</style>\n")
	c.printf(`<rect width="100%%" height="100%%" fill="#ffffff"/>`+"\n"+`<g transform="translate(%d %[1]d)">`+"\n",
		margin)
	c.printf(`<g transform="scale(%v)" font-weight="bold">`+"\n", titleSize)
	c.text(title, point{Y: titled.Height/2 - 4})
	c.printf("</g>\n")
	c.text(d.caption, point{Y: titled.Height*titleSize + captioned.Height/2})
	c.printf(`<g transform="translate(0 %.0f)" text-anchor="middle">`+"\n", top)
	for i, a := range d.arrows {
		c.arrow(a, l.routes[i])
	}
	for i, a := range d.arrows {
		c.label(a, l.routes[i].label)
	}
	for i, b := range d.boxes {
		c.box(b, l.centres[i], l.names[i])
	}
	c.printf("</g>\n</g>\n</svg>\n")
	return c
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

func (c *canvas) rectangle(centre point, size Size, radius float64, fill, stroke string) {
	c.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.0f" fill="%s" stroke="%s"/>`+"\n",
		centre.X-size.Width/2, centre.Y-size.Height/2, size.Width, size.Height, radius, fill, stroke)
}

func (b *box) fill() string {
	switch b.shape {
	case square:
		return fills[quiet]
	case block:
		return inks[plain]
	default:
		return fills[b.tone]
	}
}

func (c *canvas) box(b *box, at, nameAt point) {
	size, nameTone := b.outline(), quiet
	c.printf(`<g id="%s">`+"\n", b.id())
	switch b.shape {
	case circle, ring:
		nameTone = plain
		c.rectangle(at, size, size.Width/2, b.fill(), inks[plain])
	case square, block:
		c.rectangle(at, size, 2, b.fill(), inks[plain])
	default:
		c.rectangle(at, size, 7, b.fill(), inks[max(b.tone, quiet)])
	}
	if b.shape == ring {
		c.rectangle(at, size.grown(-2*ringGap), size.Width/2, b.fill(), inks[plain])
	}
	c.text(b.lines, at)
	if b.name != "" {
		// The white edge keeps a name legible where an arc runs under it.
		c.printf(`<g stroke="#ffffff" stroke-width="3" paint-order="stroke">`)
		c.text([]line{say(nameTone, b.name)}, nameAt)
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
	c.rectangle(at, Size{size.Width + padding/2, size.Height}, 3, fills[plain], "none")
	c.printf(`<g text-anchor="start">`)
	c.text(a.lines, point{at.X - size.Width/2, at.Y})
	c.printf("</g>\n")
}
