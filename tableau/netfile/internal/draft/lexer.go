package draft

import (
	"strconv"
	"strings"
)

// Lexer splits the text of a free-form format into tokens, and holds the current one.
type Lexer struct {
	*Draft
	Token string // empty at the end of the file, and after an error
	At    int

	comments []Comment
	measure  func(rest string) int
}

// NewLexer moves to the first token. Measure gives the length of the token that starts its argument,
// or 0 for a sign of one byte.
func NewLexer(d *Draft, measure func(rest string) int, comments ...Comment) *Lexer {
	l := &Lexer{Draft: d, comments: comments, measure: measure}
	l.Next()
	return l
}

// Next returns the current token and moves on.
func (l *Lexer) Next() string {
	token := l.Token
	var closed bool
	l.At, closed = SkipBlank(l.Text, l.At+len(token), l.comments...)
	if !closed {
		l.Fail(l.At, "the comment %s is not closed", Excerpt(l.Text, l.At))
	}
	l.Token = ""
	if l.OK() && l.At < len(l.Text) {
		l.Token = l.Text[l.At : l.At+max(1, l.measure(l.Text[l.At:]))]
	}
	return token
}

// Take passes the given token if it is next.
func (l *Lexer) Take(token string) bool {
	if l.Token != token {
		return false
	}
	l.Next()
	return true
}

// Expect passes the given token, or fails.
func (l *Lexer) Expect(token string) {
	if !l.Take(token) {
		l.Expected(l.At, strconv.Quote(token))
	}
}

// List reads items with commas between them, and then the closing token.
func (l *Lexer) List(closing string, item func()) {
	for l.Token != closing && l.OK() {
		item()
		if !l.Take(",") {
			break
		}
	}
	if !l.Take(closing) {
		l.Expected(l.At, `"," or `+strconv.Quote(closing))
	}
}

// WordLength measures the text before the first space or sign, or "/*".
func WordLength(text, signs string) int {
	for i, r := range text {
		if IsSpace(r) || strings.ContainsRune(signs, r) || r == '/' && strings.HasPrefix(text[i:], "/*") {
			return i
		}
	}
	return len(text)
}
