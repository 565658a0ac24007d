package picture

import (
	"maps"
	"slices"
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

// pair takes a line for each side if one would be long.
func (s speaker) pair(left, right phrase.Tokens) []line {
	pair, between := s.Pair(left, right), "vs"
	if maps.Equal(left, right) {
		between = "="
	}
	l, r := span{pair.Left, leftSide}, span{pair.Right, rightSide}
	lines := []line{{l, {" " + between + " ", quiet}, r}}
	if columns(l.text+r.text) > wrapColumns/2 {
		lines = slices.Concat(line{l}.wrap(wrapColumns), line{{between + " ", quiet}, r}.wrap(wrapColumns))
	}
	return append(lines, wrap(quiet, pair.Shared, wrapColumns)...)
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
	return append(lines, s.firing(side, "does", m.GetTransition(), m.GetLabel())...)
}

// exchange tells a move and its answer.
func (s speaker) exchange(side pb.Side, m move, answer string) []line {
	return append(s.attack(side, m), s.firing(tree.Other(side), "answers", answer, m.GetLabel())...)
}

// firing names the transition too, unless its label already does.
func (s speaker) firing(side pb.Side, verb, transition, label string) []line {
	l := line{sideName(side), {" " + verb + " " + wording.Word(label), plain}}
	if by := s.By(transition, label); by != "" {
		l = append(l, span{by, quiet})
	}
	return l.wrap(wrapColumns)
}

func wrap(tone tone, text string, width int) []line {
	words := strings.Fields(text)
	for i, word := range words {
		words[i] = printable(word)
	}
	return say(tone, strings.Join(words, " ")).wrap(width)
}

// wrap breaks a line after spaces. A word that is longer than the width stays whole.
func (l line) wrap(width int) (lines []line) {
	used := width // so that the first word starts a line
	for _, s := range l {
		for word := range strings.SplitAfterSeq(s.text, " ") {
			if word == "" {
				continue
			}
			length := columns(strings.TrimSuffix(word, " "))
			if length > 0 && used+length > width {
				lines, used = append(lines, nil), 0
			}
			if len(lines) > 0 {
				lines[len(lines)-1] = lines[len(lines)-1].with(span{word, s.tone})
				used += columns(word)
			}
		}
	}
	for _, l := range lines {
		l[len(l)-1].text = strings.TrimSuffix(l[len(l)-1].text, " ")
	}
	return lines
}

func (l line) with(s span) line {
	if len(l) == 0 || l[len(l)-1].tone != s.tone {
		return append(l, s)
	}
	l[len(l)-1].text += s.text
	return l
}
