package console

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// steers reports whether a terminal might obey r, or reorder the text around it.
func steers(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// Escape writes control characters, line breaks among them, and bytes that are not UTF-8 as Go does.
func Escape(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var escaped strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if steers(r) || r == utf8.RuneError && size == 1 {
			escaped.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		} else {
			escaped.WriteRune(r)
		}
		text = text[size:]
	}
	return escaped.String()
}

// escapeJSON keeps the meaning of a compact document, where such characters are only in strings.
func escapeJSON(document string) string {
	if !strings.ContainsFunc(document, steers) {
		return document
	}
	var escaped strings.Builder
	for _, r := range document {
		if !steers(r) {
			escaped.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		}
	}
	return escaped.String()
}

// wrap breaks a line at spaces, and indents the rest further than the start. A long word stays whole.
func wrap(line string, columns int) string {
	body := strings.TrimLeft(line, " ")
	indent := line[:len(line)-len(body)]
	var text strings.Builder
	text.WriteString(indent)
	used := len(indent)
	for i, word := range strings.Split(body, " ") {
		length := utf8.RuneCountInString(word)
		if i > 0 && used+1+length > columns {
			text.WriteString("\n  " + indent)
			used = len(indent) + 2
		} else if i > 0 {
			text.WriteByte(' ')
			used++
		}
		text.WriteString(word)
		used += length
	}
	return text.String()
}

// Seconds writes a duration, such as "2.5 s".
func Seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }
