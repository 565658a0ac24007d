package picture

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/tree"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// A picture is for reading, so long texts are cut.
const (
	maxTerms     = 5
	maxNameRunes = 40
	wrapColumns  = 44
)

// tokens maps place ids to counts, as in the API.
type tokens = map[string]int64

// speaker writes about a net in its own names.
type speaker struct {
	names       *petri.Names
	places      map[string]petri.Place
	transitions map[string]petri.TransitionInfo
}

func newSpeaker(net *petri.Net) speaker {
	s := speaker{petri.NewNames(net), map[string]petri.Place{}, map[string]petri.TransitionInfo{}}
	for i, p := range net.Places {
		s.places[p.ID] = petri.Place(i)
	}
	for _, t := range net.Transitions {
		s.transitions[t.ID] = t
	}
	return s
}

func word(text string) string { return clip(petri.Quote(text)) }

func clip(text string) string {
	if runes := []rune(text); len(runes) > maxNameRunes {
		return string(runes[:maxNameRunes]) + "…"
	}
	return text
}

// printable leaves text as it is, unless that would hide some of it or break a file.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

func plural[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (s speaker) resource(m tokens) string {
	if len(m) == 0 {
		return "0"
	}
	ids := slices.SortedFunc(maps.Keys(m), func(a, b string) int { return cmp.Compare(s.places[a], s.places[b]) })
	var terms []string
	for _, id := range ids[:min(len(ids), maxTerms)] {
		term := word(id)
		if p, known := s.places[id]; known {
			term = clip(s.names.Place(p))
		}
		if m[id] != 1 {
			term = fmt.Sprintf("%d*%s", m[id], term)
		}
		terms = append(terms, term)
	}
	if len(ids) > maxTerms {
		terms = append(terms, "("+plural(len(ids)-maxTerms, "more place")+")")
	}
	return strings.Join(terms, " + ")
}

// beside writes one side of a pair. A long one is written by how it differs, or both could read the same.
func (s speaker) beside(m, other tokens) string {
	own := tokens{}
	for id, count := range m {
		if count != other[id] {
			own[id] = count
		}
	}
	if len(m) == len(own) || max(len(m), len(other)) <= maxTerms {
		return s.resource(m)
	}
	shared := "(" + plural(len(m)-len(own), "shared place") + ")"
	if len(own) == 0 {
		return shared
	}
	return s.resource(own) + " + " + shared
}

// pair takes two lines if one would be long.
func (s speaker) pair(left, right tokens) []line {
	l, r, between := span{s.beside(left, right), leftSide}, span{s.beside(right, left), rightSide}, "vs"
	if maps.Equal(left, right) {
		between = "="
	}
	if columns(l.text+r.text) > wrapColumns/2 {
		return []line{{l}, {{between + " ", quiet}, r}}
	}
	return []line{{l, {" " + between + " ", quiet}, r}}
}

func sideName(side pb.Side) span {
	if side == pb.Side_SIDE_RIGHT {
		return span{"right", rightSide}
	}
	return span{"left", leftSide}
}

// move is an attack in a tableau, or a position of a winning attack.
type move interface {
	GetContext() tokens
	GetTransition() string
	GetLabel() string
}

// attack tells a move up to the attacker's firing.
func (s speaker) attack(side pb.Side, m move) []line {
	var lines []line
	if len(m.GetContext()) > 0 {
		lines = wrap(quiet, "add "+s.resource(m.GetContext())+" to both", wrapColumns)
	}
	return append(lines, s.firing(side, "does", m.GetTransition(), m.GetLabel()))
}

// exchange tells a move and its answer.
func (s speaker) exchange(side pb.Side, m move, answer string) []line {
	return append(s.attack(side, m), s.firing(tree.Other(side), "answers", answer, m.GetLabel()))
}

// firing names the transition too, unless its label already does.
func (s speaker) firing(side pb.Side, verb, transition, label string) line {
	l := line{sideName(side), {" " + verb + " " + word(label), plain}}
	if name := cmp.Or(transitionName(s.transitions[transition]), transition); name != label {
		l = append(l, span{" by " + word(name), quiet})
	}
	return l
}

// transitionName returns what tells a transition from others with its label, if anything does.
func transitionName(t petri.TransitionInfo) string {
	for _, name := range [...]string{t.Name, t.ID} {
		if name != "" && name != string(t.Label) {
			return name
		}
	}
	return ""
}

func wrap(tone tone, text string, width int) []line {
	var lines []line
	for field := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && columns(lines[last][0].text+field) < width {
			lines[last][0].text += " " + printable(field)
		} else {
			lines = append(lines, say(tone, printable(field)))
		}
	}
	return lines
}
