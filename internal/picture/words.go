package picture

import (
	"maps"
	"strconv"
	"strings"
	"unicode"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/internal/wording"
)

const wrapColumns = 44

// speaker writes about pairs and moves, in coloured lines.
type speaker struct{ phrase.Names }

// printable leaves text as it is, unless that would hide some of it or break a file.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// pair takes two lines if one would be long.
func (s speaker) pair(left, right phrase.Tokens) []line {
	l, r, between := span{s.Beside(left, right), leftSide}, span{s.Beside(right, left), rightSide}, "vs"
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
		return span{phrase.Side(side), rightSide}
	}
	return span{phrase.Side(side), leftSide}
}

// move is an attack in a tableau, or a position of a winning attack.
type move interface {
	GetContext() phrase.Tokens
	GetTransition() string
	GetLabel() string
}

// attack tells a move up to the attacker's firing.
func (s speaker) attack(side pb.Side, m move) []line {
	var lines []line
	if len(m.GetContext()) > 0 {
		lines = wrap(quiet, "add "+s.Resource(m.GetContext())+" to both", wrapColumns)
	}
	return append(lines, s.firing(side, "does", m.GetTransition(), m.GetLabel()))
}

// exchange tells a move and its answer.
func (s speaker) exchange(side pb.Side, m move, answer string) []line {
	return append(s.attack(side, m), s.firing(tree.Other(side), "answers", answer, m.GetLabel()))
}

// firing names the transition too, unless its label already does.
func (s speaker) firing(side pb.Side, verb, transition, label string) line {
	l := line{sideName(side), {" " + verb + " " + wording.Word(label), plain}}
	if by := s.By(transition, label); by != "" {
		l = append(l, span{by, quiet})
	}
	return l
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
