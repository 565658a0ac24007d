package petri

import (
	"context"
	"fmt"
	"regexp"
	"slices"
)

// RelabelRule replaces each label that Pattern matches as a whole. In Label, $1 and ${name} stand
// for capture groups, as in [regexp.Regexp.Expand].
type RelabelRule struct {
	Pattern string `json:"pattern"`
	Label   string `json:"label"`
}

// Relabel returns n with each label replaced by the first rule that matches it. It also returns the
// rules that applied to no label, which are usually mistakes.
func (n *Net) Relabel(ctx context.Context, rules []RelabelRule) (relabelled *Net, unused []RelabelRule, err error) {
	if len(rules) == 0 {
		return n, nil, nil
	}
	replaced := map[Label]Label{}
	labels := n.Labels()
	for _, rule := range rules {
		pattern, err := regexp.Compile(rule.Pattern)
		if err != nil {
			return nil, nil, fmt.Errorf("the pattern %q: %w", rule.Pattern, err)
		}
		pattern.Longest()
		before := len(replaced)
		for _, label := range labels {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			if _, done := replaced[label]; done {
				continue
			}
			match := pattern.FindStringSubmatchIndex(string(label))
			if match == nil || match[0] != 0 || match[1] != len(label) {
				continue
			}
			if replaced[label] = Label(pattern.ExpandString(nil, rule.Label, string(label), match)); replaced[label] == "" {
				return nil, nil, fmt.Errorf("the rule %q turns the label %q into an empty one", rule.Pattern+"="+rule.Label, label)
			}
		}
		if len(replaced) == before {
			unused = append(unused, rule)
		}
	}
	out := *n
	out.Transitions = slices.Clone(n.Transitions)
	for i, t := range out.Transitions {
		if label, ok := replaced[t.Label]; ok {
			out.Transitions[i].Label = label
		}
	}
	return &out, unused, nil
}
