package pnml

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// only returns the child with a tag, and fails if another says something else.
func (r *reader) only(e *element, tag string) *element {
	first := e.child(tag)
	if first == nil {
		return nil
	}
	value := first.value()
	for _, child := range e.children {
		if child != first && !child.foreign && child.is(tag) && child.value() != value {
			r.Fail(child.at, "%s has <%s> twice: %s and %s", e, tag, draft.Quote(value), draft.Quote(child.value()))
		}
	}
	return first
}

// agreed returns whichever of two values is given, and fails if they differ.
func (r *reader) agreed(e *element, what, a, b string) string {
	if a != "" && b != "" && a != b {
		r.Fail(e.at, "%s has both the %s %s and the %s %s", e, what, draft.Quote(a), what, draft.Quote(b))
	}
	return cmp.Or(a, b)
}

// number returns the text of e, a marking or an inscription of a node. An empty one takes a default, so content
// in an unknown form must not pass for none.
func (r *reader) number(node, e *element) string {
	if e == nil {
		return ""
	}
	r.agreed(e, "value", r.only(e, "text").value(), r.only(e, "value").value())
	text := e.value()
	if unknown := e.unknownContent(); text == "" && unknown != nil {
		r.Fail(unknown.at, "expected a number in %s, found %s", e, draft.Excerpt(r.Text, unknown.at))
	}
	if tokens := plainTokens(text); tokens > 0 {
		// Renew lists tokens, so an annotation that is repeated means as many again.
		total := 0
		for _, child := range node.children {
			if !child.foreign && child.is(e.tag) {
				total += tokens
			}
		}
		return strconv.Itoa(total)
	}
	return text
}

// plainTokens counts the tokens in Renew's "[];[]". It returns 0 for any other text.
func plainTokens(text string) (tokens int) {
	for token := range strings.SplitSeq(text, ";") {
		if strings.TrimSpace(token) != "[]" {
			return 0
		}
		tokens++
	}
	return tokens
}

// count reads a number, a constant of TAPAAL's, or PIPE's list `colour,count,colour,count`.
func (r *reader) count(e *element, at int, what, text string) petri.Count {
	if value, ok := r.constants[text]; ok && !draft.IsDigits(text) {
		text = value
	}
	// The comma of "1,000" does not make 1 a colour.
	if first, _, isList := strings.Cut(text, ","); !isList || strings.Trim(first, "+-. 0123456789") == "" ||
		strings.Count(text, ",")%2 == 0 {
		return r.Count(at, what, text)
	}
	var total petri.Count
	for text != "" && r.OK() {
		var colour, digits string
		colour, text, _ = strings.Cut(text, ",")
		digits, text, _ = strings.Cut(text, ",")
		colour = strings.TrimSpace(colour)
		count := r.Count(at, what, strings.TrimSpace(digits))
		if count == 0 {
			continue
		}
		r.colour = cmp.Or(r.colour, colour)
		if colour != r.colour {
			r.Refuse(at, draft.Colours,
				e.String()+" with coloured tokens "+draft.Quote(colour)+" beside "+draft.Quote(r.colour))
		} else if total > 0 {
			r.Fail(at, "the %s of %s lists %s twice", what, e, draft.Quote(colour))
		}
		total = count
	}
	return total
}

// checkPlain refuses a high-level marking or inscription, unless it only repeats a plain count:
// TAPAAL writes `1'dot` beside the attributes of nets that have no colours.
func (r *reader) checkPlain(e, highLevel *element, plain string) {
	if highLevel == nil {
		return
	}
	if term := strings.Trim(highLevel.value(), "()"); plain == "" || term != "1'dot" && term != plain+"'dot" {
		r.Refuse(highLevel.at, draft.Colours, "the coloured "+e.String())
	}
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }
