package petri

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

// RelabelRule replaces each label that Pattern matches as a whole. In Label, $1 and ${name} stand
// for capture groups, as in [regexp.Regexp.Expand].
type RelabelRule struct {
	Pattern string `json:"pattern"`
	Label   string `json:"label"`
}

// Rules come with certificates, which are untrusted, and a context cannot interrupt a regular expression.
const (
	maxPatternSize = 100_000    // of all patterns together, with their repeats written out
	maxMatchSteps  = 10_000_000 // a pattern's size times a label's
	spareBytes     = 1 << 20    // by which the labels may grow, beyond spareBytesEach
	spareBytesEach = 256
)

// ErrCostlyRules reports relabelling that would take unreasonable time or memory.
var ErrCostlyRules = errors.New("the relabel rules would cost too much on this net")

// Relabel returns n with each label replaced by the first rule that matches it. It also returns the
// rules that applied to no label, which are usually mistakes.
func (n *Net) Relabel(ctx context.Context, rules []RelabelRule) (relabelled *Net, unused []RelabelRule, err error) {
	if len(rules) == 0 {
		return n, nil, nil
	}
	r := relabelling{labels: n.Labels(), replaced: map[Label]Label{}}
	r.room = spareBytes + spareBytesEach*int64(len(r.labels))
	for _, rule := range rules {
		before := len(r.replaced)
		if err := r.apply(ctx, rule); err != nil {
			return nil, nil, err
		}
		if len(r.replaced) == before {
			unused = append(unused, rule)
		}
	}
	out := *n
	out.Transitions = slices.Clone(n.Transitions)
	for i, t := range out.Transitions {
		if label, ok := r.replaced[t.Label]; ok {
			out.Transitions[i].Label = label
		}
	}
	return &out, unused, nil
}

type relabelling struct {
	labels   []Label
	replaced map[Label]Label
	patterns int64 // the size of those so far
	room     int64 // bytes by which the labels may still grow
}

func (r *relabelling) apply(ctx context.Context, rule RelabelRule) error {
	size := int64(1 + len(rule.Pattern))
	if size <= maxPatternSize {
		if parsed, err := syntax.Parse(rule.Pattern, syntax.Perl); err == nil {
			size = max(size, writtenOut(parsed))
		}
	}
	if r.patterns += size; r.patterns > maxPatternSize {
		return fmt.Errorf("%w: use fewer or simpler patterns", ErrCostlyRules)
	}
	pattern, err := regexp.Compile(rule.Pattern)
	if err != nil {
		return fmt.Errorf("the pattern %.200q: %w", rule.Pattern, err)
	}
	pattern.Longest()
	groups := int64(strings.Count(rule.Label, "$"))
	for _, label := range r.labels {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, done := r.replaced[label]; done {
			continue
		}
		if size*int64(len(label)) > maxMatchSteps {
			return fmt.Errorf("%w: the label %.80q needs fewer or simpler patterns", ErrCostlyRules, label)
		}
		match := pattern.FindStringSubmatchIndex(string(label))
		if match == nil || match[0] != 0 || match[1] != len(label) {
			continue
		}
		if r.room -= int64(len(rule.Label)) + (groups-1)*int64(len(label)); r.room < 0 {
			return fmt.Errorf("%w: the rule for %.80q makes labels that are too long", ErrCostlyRules, rule.Pattern)
		}
		if r.replaced[label] = Label(pattern.ExpandString(nil, rule.Label, string(label), match)); r.replaced[label] == "" {
			return fmt.Errorf("the rule %.200q turns the label %.80q into an empty one; a group that a letter follows is written as in ${1}x", rule.Pattern+"="+rule.Label, label)
		}
	}
	return nil
}

// writtenOut estimates the size of a compiled pattern. The parser keeps nested repeats to 1000 copies.
func writtenOut(re *syntax.Regexp) int64 {
	size := int64(1)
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
