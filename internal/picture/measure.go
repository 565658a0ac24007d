package picture

import (
	"unicode"

	"golang.org/x/text/width"
)

// All text is monospaced, so its size is known without a font. Lengths are in pixels.
const (
	fontSize    = 12
	columnWidth = 0.61 * fontSize
	lineHeight  = 16
	padding     = 9
	columnGap   = 72 // between boxes, with a label in the middle of it
	smallest    = 34 // side of a place or a transition
)

type extent struct{ width, height float64 }

func columns(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

func measure(lines []line) extent {
	widest := 0
	for _, l := range lines {
		widest = max(widest, columns(l.String()))
	}
	return extent{float64(widest) * columnWidth, float64(len(lines)) * lineHeight}
}

// outline is the size of the shape itself.
func (b *box) outline() extent {
	text := measure(b.lines)
	width := max(smallest, text.width+2*padding)
	switch b.shape {
	case circle:
		return extent{width, width}
	case square:
		return extent{width, smallest}
	default:
		return extent{width, text.height + padding}
	}
}

// room adds the name above the shape, and as much below, so that the shape stays in the middle.
func (b *box) room() extent {
	room := b.outline()
	if b.name != "" {
		room = extent{max(room.width, float64(columns(b.name))*columnWidth), room.height + 2*lineHeight}
	}
	return room
}
