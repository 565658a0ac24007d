package petri

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Parse reads a resource such as `2*five + ten`, `2 five, ten`, `@initial - junior + senior` or `0`.
// It is an error if more is taken from a place than is put there.
//
// A place is found as by [Names.Lookup]. A name that is a number, starts with @ or a quote, or has
// a space, comma, plus or star goes in double quotes with Go's escapes, or in single quotes as it is.
// One with such a sign needs no quotes if it is the whole text, unless that also reads as a sum.
// A minus needs a space before it, since a name may have a hyphen.
func (n *Names) Parse(text string) (Multiset, error) {
	p := parser{names: n, rest: text}
	m, err := p.resource()
	whole := strings.TrimSpace(text)
	if (err != nil || p.firstMinus != "") && strings.ContainsFunc(whole, endsWord) && n.has(whole) {
		place, err := n.Lookup(whole)
		if err != nil {
			return nil, err
		}
		return Multiset{{place, 1}}, nil
	}
	if err != nil {
		column := utf8.RuneCountInString(text[:len(text)-len(p.last)]) + 1
		return nil, fmt.Errorf("column %d of %.80q: %w", column, text, err)
	}
	return m, nil
}

type parser struct {
	names        *Names
	rest         string // the text not yet read
	last         string // the text from the latest word on, where an error points
	added, taken sum
	firstMinus   string // the text from there on
}

// sum is the terms with one sign.
type sum struct {
	terms   []Term
	initial Count // copies of @initial
}

func (s sum) multiset(net *Net) (Multiset, error) {
	initial, err := net.Initial.Scale(s.initial)
	if err != nil {
		return nil, err
	}
	return NewMultiset(append(s.terms, initial...)...)
}

func (n *Names) has(word string) bool {
	_, isID := n.withID(word)
	return isID || len(n.byName[word]) > 0
}

func (p *parser) resource() (Multiset, error) {
	for to := &p.added; to != nil; to = p.sign() {
		if err := p.term(to); err != nil {
			return nil, err
		}
	}
	if strings.HasPrefix(p.rest, "*") {
		return nil, errors.New("the count goes before the place, as in 2*five")
	}
	if p.rest != "" {
		return nil, fmt.Errorf("expected +, - or a comma before %.20q; quote a name that has a space", p.rest)
	}
	m, err := p.added.multiset(p.names.net)
	if err != nil {
		return nil, err
	}
	taken, err := p.taken.multiset(p.names.net)
	if err != nil {
		return nil, err
	}
	for _, t := range taken {
		if there := m.Count(t.Place); there < t.Count {
			p.last = p.firstMinus
			return nil, fmt.Errorf("the place %.80s would go below zero: it has %d, and loses %d",
				p.names.Place(t.Place), there, t.Count)
		}
	}
	if len(taken) > 0 {
		m = m.Sub(taken)
	}
	return m, p.names.net.ValidateResource(m)
}

// sign passes what is between two terms, and returns the sum that the next belongs to, if there is one.
func (p *parser) sign() *sum {
	switch {
	case p.skip("+") || p.skip(","):
		return &p.added
	case p.skip("-") || p.skip("−"):
		p.firstMinus = cmp.Or(p.firstMinus, p.last)
		return &p.taken
	}
	return nil
}

func (p *parser) term(to *sum) error {
	word, quoted, err := p.word()
	if err != nil {
		return err
	}
	count := Count(1)
	if !quoted && isNumber(word) {
		value, err := strconv.ParseInt(word, 10, 64)
		count = Count(value)
		if err != nil || count < 0 || count > MaxCount {
			return fmt.Errorf("the count %.30s is not between 0 and 10^15", word)
		}
		if !p.skip("*") && (p.atSeparator() || p.atMinus()) {
			if count == 0 {
				return nil
			}
			return fmt.Errorf("the count %s has no place; if it is a place's name, write it in quotes", word)
		}
		word, quoted, err = p.word()
		if err != nil {
			return err
		}
	}
	if !quoted && word == "@initial" {
		to.initial += count
		if to.initial > MaxCount {
			return errors.New("there are more than 10^15 copies of @initial")
		}
		return nil
	}
	place, err := p.names.Lookup(word)
	if err != nil && !quoted {
		return p.slip(word, err)
	}
	to.terms = append(to.terms, Term{place, count})
	return err
}

// slip explains a word that is no place, if it looks like a slip in the syntax.
func (p *parser) slip(word string, miss error) error {
	name := strings.TrimLeft(word, "0123456789")
	_, notPlace := p.names.Lookup(name)
	_, notNumber := strconv.ParseFloat(word, 64)
	before, after, hyphenated := strings.Cut(word, "-")
	switch {
	case name != word && notNumber == nil && strings.HasPrefix(strings.TrimSpace(p.rest), "*"):
		return fmt.Errorf("the count %.30s must be a whole number, in digits", word)
	case name != word && notPlace == nil:
		return fmt.Errorf("no place %.80q; did you mean %.30s*%s?", word, strings.TrimSuffix(word, name), Quote(name))
	case hyphenated && (before == "@initial" || p.names.has(before) && (after == "" || p.names.has(after))):
		return fmt.Errorf("%w; to subtract, put a space before the minus", miss)
	case strings.HasPrefix(strings.ToLower(word), "@in") || strings.EqualFold(word, "initial"):
		return fmt.Errorf("%w; the initial marking is written @initial", miss)
	}
	return miss
}

func (p *parser) word() (word string, quoted bool, err error) {
	p.skip("")
	switch {
	case p.atSeparator() || p.rest[0] == '*':
		return "", false, errors.New("expected a place; the empty resource is written 0")
	case p.rest[0] == '"':
		literal, err := strconv.QuotedPrefix(p.rest)
		if err != nil {
			return "", false, errors.New("the quoted name is not closed, or has a bad escape")
		}
		p.rest = p.rest[len(literal):]
		word, err = strconv.Unquote(literal)
		return word, true, err
	case p.rest[0] == '\'':
		word, p.rest, quoted = strings.Cut(p.rest[1:], "'")
		if !quoted {
			return "", false, errors.New("the quoted name is not closed")
		}
		return word, true, nil
	}
	end := strings.IndexFunc(p.rest, endsWord)
	if end < 0 {
		end = len(p.rest)
	}
	word, p.rest = p.rest[:end], p.rest[end:]
	return word, false, nil
}

// skip passes white space, and then the token if it is next.
func (p *parser) skip(token string) (found bool) {
	p.last = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	p.rest, found = strings.CutPrefix(p.last, token)
	return found
}

func (p *parser) atSeparator() bool { return p.rest == "" || p.rest[0] == '+' || p.rest[0] == ',' }

// atMinus tells a minus after a count from a place that is called "-".
func (p *parser) atMinus() bool { return strings.HasPrefix(p.rest, "- ") && !p.names.has("-") }

func endsWord(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("+,*", r) }

func isNumber(word string) bool {
	digits := strings.TrimPrefix(word, "-")
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}
