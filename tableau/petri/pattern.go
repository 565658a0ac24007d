package petri

// Patterns come with requests and certificates, which are untrusted, and a context cannot interrupt
// package regexp. So each of its three steps, to parse, to compile and to match, is sized up first.

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

const (
	// maxPatternSize is for all patterns together, with their repeats written out. A unit is about one
	// instruction of the matcher, or the parser's time for one.
	maxPatternSize = 100_000
	// maxCaptures bounds a pattern's size times its groups: the matcher has a thread for each instruction,
	// and every thread has a copy of every group.
	maxCaptures = 500_000
	// maxMatchSteps bounds a pattern's size times a label's.
	maxMatchSteps = 10_000_000

	runesPerUnit  = 32  // in the table of a class, or in a range whose case is folded rune by rune
	groupsPerUnit = 16  // that a thread copies in the time of a step
	classSize     = 100 // to parse a class such as \pL
	lastFolded    = 0x1E943
)

// compiler compiles patterns until they are too large together.
type compiler struct{ size int64 }

type pattern struct {
	*regexp.Regexp
	stepsPerByte int64
}

func (c *compiler) compile(text string) (pattern, error) {
	tooLarge := func(cause string) (pattern, error) {
		return pattern{}, fmt.Errorf("%w: the pattern %.40q %s; use fewer or simpler patterns",
			ErrCostlyRules, text, cause)
	}
	parsing := parsingCost(text)
	if c.size+parsing > maxPatternSize {
		return tooLarge("is too long, or has too many wide classes, for what is left of the limit")
	}
	parsed, err := syntax.Parse(text, syntax.Perl)
	if err != nil {
		return pattern{}, fmt.Errorf("the pattern %.200q: %w", text, err)
	}
	size, groups := writtenOut(parsed), int64(parsed.MaxCap())
	c.size += max(size, parsing)
	switch {
	case c.size > maxPatternSize:
		return tooLarge("has too many repeats for what is left of the limit")
	case size*groups > maxCaptures:
		return tooLarge("has too many groups for its size, and (?:...) would do for those that the label does not use")
	}
	compiled, err := regexp.Compile(text)
	if err != nil {
		return pattern{}, fmt.Errorf("the pattern %.200q: %w", text, err)
	}
	compiled.Longest()
	return pattern{compiled, size * (1 + groups/groupsPerUnit)}, nil
}

// matchWhole returns the positions of the groups, or nil unless the pattern matches all of the label.
func (p pattern) matchWhole(label Label) ([]int, error) {
	if p.stepsPerByte*int64(len(label)) > maxMatchSteps {
		return nil, fmt.Errorf("%w: the label %.80q needs fewer or simpler patterns", ErrCostlyRules, label)
	}
	match := p.FindStringSubmatchIndex(string(label))
	if match == nil || match[0] != 0 || match[1] != len(label) {
		return nil, nil
	}
	return match, nil
}

// flagToFold finds whatever might switch on the folding of case.
var flagToFold = regexp.MustCompile(`\(\?[a-zA-Z]*i`)

// parsingCost overestimates the parser's work from the text alone. Two things cost more than their
// length: a Unicode class, and under (?i) a range, which is folded one rune at a time.
func parsingCost(text string) int64 {
	cost := int64(1 + len(text))
	if cost > maxPatternSize {
		return cost
	}
	cost += classSize * int64(strings.Count(text, `\p`)+strings.Count(text, `\P`))
	if !flagToFold.MatchString(text) {
		return cost
	}
	for _, after := range strings.Split(text, "-")[1:] {
		end, _ := utf8.DecodeRuneInString(after)
		if strings.HasPrefix(after, `\x{`) {
			end = lastFolded
			_, _ = fmt.Sscanf(after, `\x{%x}`, &end) // if that fails, the worst is assumed
		}
		if end >= utf8.RuneSelf && after != "" {
			cost += int64(min(end, lastFolded)) / runesPerUnit
		}
	}
	return cost
}

// writtenOut estimates the size of a compiled pattern. The parser keeps nested repeats to 1000 copies.
func writtenOut(re *syntax.Regexp) int64 {
	size := 1 + int64(len(re.Rune))/runesPerUnit
	if re.Op == syntax.OpLiteral {
		size = int64(len(re.Rune))
	}
	for _, sub := range re.Sub {
		size += writtenOut(sub)
	}
	if re.Op == syntax.OpRepeat {
		size *= int64(max(re.Min, re.Max, 1))
	}
	return size
}
