// Package charset turns a file's bytes into UTF-8, by what the file marks or declares.
package charset

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// Decode returns the text, and a warning if its encoding had to be guessed. A byte-order mark
// outranks an XML declaration, which editors leave as it was when they save in another encoding.
func Decode(raw string) (text, warning string, err error) {
	if form, ok := wideFormOf(raw); ok {
		text, err = form.decode(raw)
		return text, "", err
	}
	if strings.HasPrefix(raw, "\x1f\x8b") || strings.HasPrefix(raw, "PK\x03\x04") {
		return "", "", errors.New("the file is compressed; unpack it first")
	}
	text = raw
	name := declared(text)
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(text, byteOrderMark),
		strings.HasPrefix(lower, "utf"), lower == "unicode", strings.HasSuffix(lower, "ascii"):
		text, err = UTF8(text)
		return text, "", err
	case name != "":
		return decodeAs(name, text)
	case utf8.ValidString(text):
		return text, "", nil
	default:
		return guess(text)
	}
}

const byteOrderMark = "\uFEFF"

// UTF8 checks text that should be UTF-8 already, and drops its byte-order mark.
func UTF8(text string) (string, error) {
	if !utf8.ValidString(text) {
		return "", fmt.Errorf("%s is not UTF-8; save the file as UTF-8", firstInvalid(text))
	}
	return strings.TrimPrefix(text, byteOrderMark), nil
}

// declared returns the encoding that an XML declaration names, if any.
func declared(text string) string {
	const longestDeclaration = 1024
	head, isXML := strings.CutPrefix(strings.TrimSpace(text[:min(len(text), longestDeclaration)]), "<?xml")
	head, _, _ = strings.Cut(head, "?>")
	_, value, _ := strings.Cut(head, "encoding")
	words := strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune("=\"' \t\r\n", r) })
	if !isXML || len(words) == 0 {
		return ""
	}
	return words[0]
}

func decodeAs(name, raw string) (text, warning string, err error) {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		if isASCII(raw) {
			return raw, "", nil
		}
		return "", "", fmt.Errorf("line 1: the encoding %s is not supported; save the file as UTF-8", draft.Quote(name))
	}
	if page, ok := encoding.(*charmap.Charmap); ok {
		switch {
		case isASCII(raw):
			return raw, "", nil
		case utf8.ValidString(raw): // Text in a code page is next to never valid UTF-8 by chance.
			return raw, fmt.Sprintf("line 1: the file declares the encoding %s but holds UTF-8, and is read as UTF-8",
				draft.Quote(name)), nil
		}
		return decodePage(page, raw), "", nil
	}
	text, err = encoding.NewDecoder().String(raw)
	if at := strings.IndexRune(text, utf8.RuneError); err != nil || at >= 0 {
		at = max(at, 0)
		return "", "", fmt.Errorf("line %d: the text %s is not in the declared encoding %s; save the file as UTF-8",
			draft.Line(text, at), draft.Excerpt(text, at), draft.Quote(name))
	}
	return text, "", nil
}

// decodePage maps bytes to characters one to one, so names stay distinct even if the page is wrong.
func decodePage(page *charmap.Charmap, raw string) string {
	text := make([]byte, 0, len(raw)+len(raw)/8)
	for i := range len(raw) {
		r := page.DecodeByte(raw[i])
		if r == utf8.RuneError {
			r = privateUse + rune(raw[i])
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}

// privateUse is where the bytes go that a code page leaves out.
const privateUse = 0xF700

// guess reads undeclared bytes as Windows-1252. It refuses a mixture with UTF-8, in which one name
// could be spelt in two ways.
func guess(raw string) (text, warning string, err error) {
	place := firstInvalid(raw)
	for word := range strings.FieldsSeq(raw) {
		if !isASCII(word) && utf8.ValidString(word) {
			return "", "", fmt.Errorf("%s is not UTF-8, though %s is; save the file as UTF-8", place, draft.Quote(word))
		}
	}
	warning = place + " is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8"
	return decodePage(charmap.Windows1252, raw), warning, nil
}

// firstInvalid describes the line and the text of the first byte that is not UTF-8.
func firstInvalid(raw string) string {
	for at, r := range raw {
		if r == utf8.RuneError && !strings.HasPrefix(raw[at:], string(utf8.RuneError)) {
			const context = 20
			start := max(at-context, strings.LastIndexAny(raw[:at], "\r\n")+1)
			return fmt.Sprintf("line %d: the byte 0x%02X in %s", draft.Line(raw, at), raw[at],
				draft.Excerpt(raw[:min(len(raw), at+context)], start))
		}
	}
	return ""
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
