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
	smallest    = 26 // side of a place or a transition
	ringGap     = 3  // between the two circles of a final place
)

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

func measure(lines []line) Size {
	widest := 0
	for _, l := range lines {
		widest = max(widest, columns(l.String()))
	}
	return Size{float64(widest) * columnWidth, float64(len(lines)) * lineHeight}
}

// outline is the size of the shape itself.
func (b *box) outline() Size {
	text := measure(b.lines)
	switch b.shape {
	case circle, ring:
		diameter := max(smallest, text.Width+padding)
		if b.shape == ring {
			diameter += 2 * ringGap
		}
		return Size{diameter, diameter}
	case block:
		return Size{smallest * 2 / 3, smallest * 2 / 3}
	case square:
		return Size{max(smallest, text.Width+1.5*padding), max(smallest, text.Height+padding)}
	default:
		return Size{text.Width + 2*padding, text.Height + padding}
	}
}

func (b *box) nameSize() Size {
	if b.name == "" {
		return Size{}
	}
	return Size{float64(columns(b.name)) * columnWidth, fontSize + 1}
}
