package draft

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Count reads a decimal count. What is "weight" or "marking".
func (d *Draft) Count(at int, what, text string) petri.Count {
	return d.ScaledCount(at, what, text, text, 1)
}

// ScaledCount reads digits and multiplies them by scale. Errors quote text.
func (d *Draft) ScaledCount(at int, what, text, digits string, scale petri.Count) petri.Count {
	unsigned, negative := strings.CutPrefix(digits, "-")
	if !negative {
		unsigned = strings.TrimPrefix(digits, "+")
	}
	if !IsDigits(unsigned) {
		d.Fail(at, "the %s %s is not a whole number", what, Quote(text))
		return 0
	}
	value, err := strconv.ParseInt(unsigned, 10, 64)
	switch {
	case negative && value != 0:
		d.Fail(at, "the %s %s is negative", what, Quote(text))
	case err != nil || petri.Count(value) > petri.MaxCount/scale:
		d.Fail(at, "the %s %s is too large: the most is 10^15", what, Quote(text))
	default:
		return petri.Count(value) * scale
	}
	return 0
}

// IsDigits reports whether text is one or more of 0 to 9.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// IsSpace reports whether r separates words. Editors leave the two zero-width spaces behind, and
// as part of a name they would make a second node that looks like the first.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// Comment is a kind of comment. One that a line break closes may also end with the file.
type Comment struct{ Open, Close string }

// The kinds of comment.
var (
	HashComment  = Comment{"#", "\n"}
	SlashComment = Comment{"//", "\n"}
	StarComment  = Comment{"/*", "*/"}
	BraceComment = Comment{"{", "}"}
)

// SkipBlank returns the first position, from at on, that is neither space nor comment. If a comment
// is not closed, it returns where that starts, and false.
func SkipBlank(text string, at int, comments ...Comment) (next int, closed bool) {
scan:
	for at < len(text) {
		if r, size := utf8.DecodeRuneInString(text[at:]); IsSpace(r) {
			at += size
			continue
		}
		for _, c := range comments {
			body, opened := strings.CutPrefix(text[at:], c.Open)
			if !opened {
				continue
			}
			_, rest, closed := strings.Cut(body, c.Close)
			if !closed && c.Close != "\n" {
				return at, false
			}
			at = len(text) - len(rest)
			continue scan
		}
		break
	}
	return at, true
}

// Unquote reads a Go string literal, in which the writers keep what a format cannot hold.
func (d *Draft) Unquote(at int, literal string) string {
	text, err := strconv.Unquote(literal)
	if err != nil || !utf8.ValidString(text) {
		d.Fail(at, "expected UTF-8 text in double quotes, found %s", Quote(literal))
	}
	return text
}
