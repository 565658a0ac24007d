package petri

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// RelabelRule replaces each label that Pattern matches as a whole. In Label, $1 and ${name} stand
// for capture groups, as in [regexp.Regexp.Expand].
type RelabelRule struct {
	Pattern string `json:"pattern"`
	Label   string `json:"label"`
}

// The bytes by which the labels of all transitions together may grow. Each use of a label counts, since
// whatever goes through the transitions later pays for each.
const (
	spareBytes              = 8 << 20
	spareBytesPerTransition = 64
)

// ErrCostlyRules reports relabelling that would take unreasonable time or memory.
var ErrCostlyRules = errors.New("the relabel rules would cost too much on this net")

// Relabel returns n with each label replaced by the first rule that matches it. It also returns the
// rules that applied to no label, which are usually mistakes.
func (n *Net) Relabel(ctx context.Context, rules []RelabelRule) (relabelled *Net, unused []RelabelRule, err error) {
	if len(rules) == 0 {
		return n, nil, nil
	}
	r := newRelabelling(n)
	for _, rule := range rules {
		used, err := r.apply(ctx, rule)
		if err != nil {
			return nil, nil, err
		}
		if !used {
			unused = append(unused, rule)
		}
	}
	out := *n
	out.Transitions = slices.Clone(n.Transitions)
	for i, t := range out.Transitions {
		out.Transitions[i].Label = r.labels[r.index[t.Label]].label
	}
	return &out, unused, nil
}

type relabelling struct {
	labels   []labelUse    // in order of first use
	index    map[Label]int // by the original label
	patterns compiler
	room     int64 // bytes by which the labels may still grow
}

type labelUse struct {
	label       Label
	transitions int64
	replaced    bool
}

func newRelabelling(n *Net) *relabelling {
	r := &relabelling{index: map[Label]int{}, room: spareBytes + spareBytesPerTransition*int64(len(n.Transitions))}
	for _, t := range n.Transitions {
		i, seen := r.index[t.Label]
		if !seen {
			i = len(r.labels)
			r.index[t.Label] = i
			r.labels = append(r.labels, labelUse{label: t.Label})
		}
		r.labels[i].transitions++
	}
	return r
}

func (r *relabelling) apply(ctx context.Context, rule RelabelRule) (used bool, err error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	pattern, err := r.patterns.compile(rule.Pattern)
	if err != nil {
		return false, err
	}
	groups := int64(strings.Count(rule.Label, "$"))
	for i := range r.labels {
		use := &r.labels[i]
		if use.replaced {
			continue
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		old := use.label
		match, err := pattern.matchWhole(old)
		if err != nil {
			return false, err
		}
		if match == nil {
			continue
		}
		growth := int64(len(rule.Label)) + (groups-1)*int64(len(old)) // at most
		if growth > r.room/use.transitions {
			return false, fmt.Errorf("%w: the rule for %.80q makes labels that are too long", ErrCostlyRules,
				rule.Pattern)
		}
		r.room -= growth * use.transitions
		use.label = Label(pattern.ExpandString(nil, rule.Label, string(old), match))
		if use.label == "" {
			return false, fmt.Errorf("the rule %.200q turns the label %.80q into an empty one; "+
				"a group that a letter follows is written as in ${1}x", rule.Pattern+"="+rule.Label, old)
		}
		use.replaced, used = true, true
	}
	return used, nil
}
