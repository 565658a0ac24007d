package netjson

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// measure gives the length of a string, a number or a word. A string that is not closed ends with its line.
func measure(rest string) int {
	if rest[0] != '"' {
		return draft.WordLength(rest, `{}[]:,"`)
	}
	for i := 1; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		case '\n':
			return i
		}
	}
	return len(rest)
}

// sequence reads the items of a list or an object.
func (r *reader) sequence(opening, closing, what string, item func()) {
	if !r.Take(opening) {
		r.Expected(r.At, what)
	}
	r.List(closing, item)
}

// message reads an object with some of these fields, each at most once. A null is a field left out.
func (r *reader) message(what string, fields []string, value func(field string)) {
	var seen uint // a bit for each field
	r.sequence("{", "}", what, func() {
		at := r.At
		key := r.key()
		i := slices.Index(fields, key)
		switch {
		case i < 0:
			last := len(fields) - 1
			r.Fail(at, "unknown field %s: %s has %s and %s",
				draft.Quote(key), what, strings.Join(fields[:last], ", "), fields[last])
		case seen&(1<<i) != 0:
			r.Fail(at, "the field %q is repeated", key)
		default:
			seen |= 1 << i
			if !r.Take("null") {
				value(key)
			}
		}
	})
}

func (r *reader) key() string {
	key := r.text()
	r.Expect(":")
	return key
}

func (r *reader) text() string {
	text, valid := unquote(r.Token)
	if !valid && r.At+len(r.Token) == len(r.Text) && strings.HasPrefix(r.Token, `"`) {
		r.Expected(len(r.Text), "the end of a string")
	} else if !valid {
		r.Expected(r.At, "a JSON string")
	}
	r.Next()
	return text
}

// maxDepth is far beyond any net's.
const maxDepth = 200

// skipValue only counts brackets. The value's faults are found when it is read.
func (r *reader) skipValue() {
	for depth := 0; r.Token != ""; {
		switch r.Next() {
		case "{", "[":
			depth++
		case "}", "]":
			depth--
		}
		if depth > maxDepth {
			r.Fail(r.At, "the nesting is %w of %d", draft.ErrLimit, maxDepth)
		}
		if depth <= 0 {
			return
		}
	}
}

func unquote(literal string) (text string, valid bool) {
	if len(literal) < 2 || literal[0] != '"' || literal[len(literal)-1] != '"' {
		return "", false
	}
	if !strings.ContainsFunc(literal, func(r rune) bool { return r < ' ' || r == '\\' }) {
		return literal[1 : len(literal)-1], true
	}
	var decoded string
	err := json.Unmarshal([]byte(literal), &decoded)
	// Unmarshal turns half a surrogate pair into U+FFFD, which could make two labels one.
	escapes := strings.ToLower(strings.ReplaceAll(literal, `\\`, " "))
	meant := strings.Count(literal, "\uFFFD") + strings.Count(escapes, `\ufffd`)
	return decoded, err == nil && strings.Count(decoded, "\uFFFD") == meant
}

func (r *reader) coordinate() float32 {
	text, quoted := unquote(r.Token)
	if !quoted {
		text = r.Token
	}
	value, err := strconv.ParseFloat(text, 32)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.Expected(r.At, "a finite number")
	}
	r.Next()
	return float32(value)
}

// exactDigits is how many decimal digits a float64 always keeps.
const exactDigits = 15

// wholeNumber reads a count as protobuf does: in quotes or not, and also as 3.0 or 1e6.
func wholeNumber(token string) (count petri.Count, valid bool) {
	if text, quoted := unquote(token); quoted {
		token = text
	}
	value, err := strconv.ParseFloat(token, 64)
	if err != nil || value < 0 || value > float64(petri.MaxCount) || value != math.Trunc(value) {
		return 0, false
	}
	if draft.IsDigits(token) {
		return petri.Count(value), true
	}
	// Rounding must not have made it whole, as it would 1.00000000000000000001 and 1e-999.
	mantissa, _, _ := strings.Cut(strings.ToLower(token), "e")
	digits := strings.Trim(strings.Replace(mantissa, ".", "", 1), "-0")
	return petri.Count(value), json.Valid([]byte(token)) && len(digits) <= exactDigits && (value == 0) == (digits == "")
}
