package proof

// The syntax of a certificate file. Package encoding/json will not do: it merges repeated keys and
// ignores their case, so one file could show a person one claim and the verifier another. Nor can it
// be interrupted, or kept to a limit on memory.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

var errTruncated = errors.New("the certificate is truncated")

// malformedError is a fault in a file, with its place.
type malformedError struct {
	path       string // such as ".claims[2].left"
	line, byte int
	problem    string
}

func (e *malformedError) Error() string {
	place := fmt.Sprintf("line %d, byte %d", e.line, e.byte)
	if e.path != "" {
		place = e.path[1:] + " (" + place + ")"
	}
	return "not a certificate: " + place + ": " + e.problem
}

// scanner splits JSON into tokens. A token is a slice of the data: a mark of punctuation, a string
// with its quotes, or a bare word such as a number.
type scanner struct {
	data  []byte
	start int // of the latest token
	at    int // just after it
}

func (s *scanner) skipSpace() {
	for s.at < len(s.data) && isSpace(s.data[s.at]) {
		s.at++
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func isMark(c byte) bool { return c == ',' || c == ':' || c == '{' || c == '}' || c == '[' || c == ']' }

// next returns the next token, which is empty at the end of the data.
func (s *scanner) next() []byte {
	s.skipSpace()
	s.start = s.at
	switch {
	case s.at == len(s.data):
	case isMark(s.data[s.at]):
		s.at++
	case s.data[s.at] == '"':
		for s.at++; s.at < len(s.data) && s.data[s.at] != '"'; s.at++ {
			if s.data[s.at] == '\\' {
				s.at++
			}
		}
		if s.at >= len(s.data) {
			s.start, s.at = len(s.data), len(s.data)
			return nil
		}
		s.at++
	default:
		for s.at < len(s.data) && !isMark(s.data[s.at]) && !isSpace(s.data[s.at]) {
			s.at++
		}
	}
	return s.data[s.start:s.at]
}

// take moves past a mark or a word, if that comes next.
func (s *scanner) take(word string) bool {
	s.skipSpace()
	end := s.at + len(word)
	if end > len(s.data) || s.data[s.at] != word[0] || string(s.data[s.at:end]) != word {
		return false
	}
	s.start, s.at = s.at, end
	return true
}

func (s *scanner) expect(mark, what string) error {
	if s.take(mark) {
		return nil
	}
	s.next()
	return s.misplaced(what)
}

// fault blames the latest token.
func (s *scanner) fault(format string, args ...any) error {
	line := 1 + bytes.Count(s.data[:s.start], []byte("\n"))
	return &malformedError{line: line, byte: s.start + 1, problem: fmt.Sprintf(format, args...)}
}

// misplaced says what should stand in place of the latest token.
func (s *scanner) misplaced(what string) error {
	// A token that ends the data may have been cut, unless it is all of the data.
	if s.at == len(s.data) && s.start > 0 && (s.start == s.at || !isMark(s.data[s.start])) {
		return errTruncated
	}
	return s.fault("found %.40q where %s belongs", bytes.Trim(s.data[s.start:s.at], `"`), what)
}

// unquote returns the content of a string token.
func unquote(token []byte) (content []byte, ok bool) {
	if len(token) == 0 || token[0] != '"' {
		return nil, false
	}
	content = token[1 : len(token)-1]
	plain := true
	for _, c := range content {
		plain = plain && c >= ' ' && c != '\\'
	}
	if plain && utf8.Valid(content) {
		return content, true
	}
	var text string
	err := json.Unmarshal(token, &text)
	return []byte(text), err == nil
}

// integer reads a whole number, with or without quotes.
func integer(token []byte) (int64, bool) {
	const longest = 1000
	content, quoted := unquote(token)
	if quoted {
		token = content
	}
	digits := bytes.TrimPrefix(token, []byte("-"))
	if len(digits) == 0 || len(digits) > longest || !isDigit(digits[0]) || !isDigit(digits[len(digits)-1]) {
		return 0, false
	}
	n, err := strconv.ParseInt(string(token), 10, 64)
	if err == nil {
		return n, quoted || len(digits) == 1 || digits[0] != '0' // JSON has no leading zeros
	}
	n, err = strconv.ParseInt(plainDigits(string(token)), 10, 64)
	return n, err == nil && json.Valid(token)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// plainDigits rewrites a number such as 1.50e3 as 1500, exactly. Protobuf's JSON form allows both.
// It returns nothing if the number is not whole, or has far too many digits.
func plainDigits(number string) string {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimRight(whole+fraction, "0")
	if digits == "" || digits == "-" {
		return "0"
	}
	shift, _ := strconv.ParseInt(exponent, 10, 16) // 0 if there is none, and clamped if it is huge
	zeros := int(shift) + len(whole) - len(digits)
	if zeros < 0 || zeros > len("9223372036854775807") {
		return ""
	}
	return digits + strings.Repeat("0", zeros)
}
