package tina

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

type kind uint8

const (
	end       kind = iota // of the file, or of reading after an error
	name                  // bare or in braces
	keyword               // starts a declaration
	sign                  // "->", or one character
	nameNote              // a comment that holds a node's name; the text is the literal
	finalNote             // a comment that holds a place's tokens in the final marking; the text is the count
)

// These start the comments that say more about the node declared before them. Tina has no field for a
// name or a final marking, and other tools pass over the comments.
const (
	namePrefix  = "# resbisim:name "
	finalPrefix = "# resbisim:final "
)

func isNote(text string) bool {
	return strings.HasPrefix(text, namePrefix) || strings.HasPrefix(text, finalPrefix)
}

// lexer holds one token. Its text is a slice of the file, unless it has escapes.
type lexer struct {
	*draft.Draft
	kind       kind
	text       string
	at, after  int // where the token starts and ends
	startsLine bool
}

func (l *lexer) next() {
	l.skipBlank()
	rest := l.Text[l.at:]
	if !l.OK() || rest == "" {
		l.kind, l.text, l.after = end, "", l.at
		return
	}
	size := bareLength(rest)
	switch {
	case size > 0:
		l.kind, l.text = name, rest[:size]
		if IsKeyword(l.text) {
			l.kind = keyword
		}
	case rest[0] == '{':
		l.kind = name
		l.text, size = l.braced(rest)
	case strings.HasPrefix(rest, namePrefix):
		size = l.note(nameNote, rest, namePrefix)
	case strings.HasPrefix(rest, finalPrefix):
		size = l.note(finalNote, rest, finalPrefix)
	case strings.HasPrefix(rest, "->"):
		l.kind, l.text, size = sign, "->", 2
	default:
		l.kind, l.text, size = sign, rest[:1], 1
	}
	l.after = l.at + size
}

func (l *lexer) note(k kind, rest, prefix string) (size int) {
	line, _, _ := strings.Cut(rest, "\n")
	l.kind, l.text = k, strings.TrimSpace(line[len(prefix):])
	return len(line)
}

func (l *lexer) skipBlank() {
	text, at := l.Text, l.after
	l.startsLine = at == 0
	for at < len(text) {
		switch c := text[at]; {
		case c == ' ':
			at++
		case c == '\n':
			at, l.startsLine = at+1, true
		case c == '#' && (at == 0 || at > l.after) && !isNote(text[at:]):
			line, _, _ := strings.Cut(text[at:], "\n")
			at += len(line)
		default:
			r, size := utf8.DecodeRuneInString(text[at:])
			if !draft.IsSpace(r) {
				l.at = at
				return
			}
			at += size
		}
	}
	l.at = at
}

// bareLength measures a name without braces. Beyond Tina's own letters, it takes those that
// people type and that cannot be taken for anything else.
func bareLength(text string) int {
	for i := 0; i < len(text); {
		switch c := text[i]; {
		case isPlain(c), c == '.', c == '@', c == '$':
			i++
		case c == '-' && i > 0 && i+1 < len(text) && isPlain(text[i+1]):
			i++
		case c < utf8.RuneSelf:
			return i
		default:
			r, size := utf8.DecodeRuneInString(text[i:])
			if draft.IsSpace(r) {
				return i
			}
			i += size
		}
	}
	return len(text)
}

// isPlain reports whether Tina allows c in a name without braces.
func isPlain(c byte) bool {
	return isLetter(c) || '0' <= c && c <= '9' || c == '_' || c == '\''
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// IsKeyword reports whether word starts a declaration.
func IsKeyword(word string) bool {
	switch word {
	case "net", "pl", "tr", "lb", "nt", "pr":
		return true
	}
	return false
}

// braced reads the name in braces that starts text, and returns the bytes that it takes up.
func (l *lexer) braced(text string) (content string, size int) {
	var unescaped []byte
	for from := 1; ; {
		i := from + strings.IndexAny(text[from:], `{}\`)
		switch {
		case i < from || text[i] == '{':
			l.Fail(l.at, `the name %s has no closing brace; inside a name, write \{ and \}`, draft.Excerpt(text, 0))
			return "", len(text)
		case text[i] == '}' && unescaped == nil:
			return text[1:i], i + 1
		case text[i] == '}':
			return string(append(unescaped, text[from:i]...)), i + 1
		}
		c, size := unescape(text[i:])
		unescaped, from = append(append(unescaped, text[from:i]...), c), i+size
	}
}

// unescape reads what starts with a backslash. One that escapes nothing stands for itself.
func unescape(text string) (c byte, size int) {
	if len(text) >= 2 && strings.ContainsAny(text[1:2], `{}\`) {
		return text[1], 2
	}
	if len(text) >= 4 && text[1] == 'x' {
		if code, err := strconv.ParseUint(text[2:4], 16, 8); err == nil && needsCode(byte(code)) {
			return byte(code), 4
		}
	}
	return '\\', 1
}

// needsCode reports whether c is a control character that would not last in a text file.
func needsCode(c byte) bool { return c < ' ' && c != '\n' && c != '\t' }

// take passes the given sign if it is next.
func (l *lexer) take(text string) bool {
	if l.kind != sign || l.text != text {
		return false
	}
	l.next()
	return true
}

func (l *lexer) expect(text string) {
	if !l.take(text) {
		l.Expected(l.at, strconv.Quote(text))
	}
}

// word takes a name, which may be empty.
func (l *lexer) word(what string) string {
	text := l.text
	if l.kind == keyword && !l.startsLine {
		l.Fail(l.at, "expected %s, found the keyword %q; as a name, write it {%s}", what, text, text)
	} else if l.kind != name {
		l.Expected(l.at, what)
	}
	l.next()
	return text
}
