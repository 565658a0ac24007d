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
	"github.com/resbisim/resbisim/tableau/petri"
)

const wrapColumns = 44

// speaker writes about pairs and moves, in coloured lines.
type speaker struct {
	phrase.Names               // of the left side's net
	second       *phrase.Names // of the right side's, if that has a net of its own
	weak         bool
}

func (s speaker) namesOf(side pb.Side) phrase.Names {
	if side == pb.Side_SIDE_RIGHT && s.second != nil {
		return *s.second
	}
	return s.Names
}

// printable leaves text as it is, unless that would hide some of it or break a file.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// pair takes a line for each side if one would be long.
func (s speaker) pair(left, right phrase.Tokens) []line {
	pair, between := s.Against(s.namesOf(pb.Side_SIDE_RIGHT), left, right), "vs"
	if s.second == nil && maps.Equal(left, right) {
		between = "="
	}
	l, r := span{pair.Left, leftSide}, span{pair.Right, rightSide}
	lines := []line{{l, {" " + between + " ", quiet}, r}}
	if columns(l.text+r.text) > wrapColumns/2 {
		lines = slices.Concat(line{l}.wrap(wrapColumns), line{{between + " ", quiet}, r}.wrap(wrapColumns))
	}
	return append(lines, wrap(quiet, pair.Shared, wrapColumns)...)
}

func (s speaker) side(side pb.Side) span {
	titles := [...]span{{"left", leftSide}, {"right", rightSide}}
	if s.second != nil {
		titles[0].text, titles[1].text = "first", "second"
	}
	if side == pb.Side_SIDE_RIGHT {
		return titles[1]
	}
	return titles[0]
}

// move is an attack in a tableau, or from a position of a winning attack.
type move struct {
	side    pb.Side // as it is shown
	context phrase.Tokens
	label   string
	firings []string
}

// attack tells a move up to the attacker's firing.
func (s speaker) attack(m move) []line {
	var lines []line
	if len(m.context) > 0 {
		lines = wrap(quiet, "add "+s.Resource(m.context)+" to both", wrapColumns)
	}
	return append(lines, s.firing(m.side, "does", m.label, m.firings)...)
}

// exchange tells a move and its answer.
func (s speaker) exchange(m move, answer []string) []line {
	return append(s.attack(m), s.firing(tree.Other(m.side), "answers", m.label, answer)...)
}

// firing names the transitions too, unless the label already does.
func (s speaker) firing(side pb.Side, verb, label string, firings []string) []line {
	deed := " " + verb + " " + phrase.Label(label)
	switch {
	case len(firings) == 0:
		return []line{{s.side(side), {" stays", plain}}}
	case s.weak && label == string(petri.Tau):
		deed = " moves silently"
	}
	return line{s.side(side), {deed, plain}, {s.namesOf(side).By(label, firings...), quiet}}.wrap(wrapColumns)
}

func (s speaker) cannotAnswer(m move) []line {
	return wrap(failure, "✗ "+s.side(tree.Other(m.side)).text+" cannot do "+phrase.Label(m.label), wrapColumns)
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
