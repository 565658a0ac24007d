package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	// maxPatternSize bounds all patterns together, in bytes and in compiled instructions.
	maxPatternSize = 100_000
	// maxMatchSteps bounds a pattern's size times a label's, since one match cannot be interrupted.
	maxMatchSteps = 10_000_000
)

var errCostlyRules = errors.New("the relabel rules would cost too much on this net")

// relabel applies rules, and warns about the outcome.
func (c *call) relabel(ctx context.Context, net *petri.Net, rules []petri.RelabelRule) (*petri.Net, error) {
	if err := affordable(net, rules, c.server.config.Limits); err != nil {
		return nil, invalid("relabel", err)
	}
	relabelled, unused, err := net.Relabel(ctx, rules)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), invalid("relabel", err))
	}
	for _, rule := range unused {
		c.warn("the relabel pattern %.80q applies to no label; it must match a whole label, and one that no earlier rule took", rule.Pattern)
	}
	if slices.ContainsFunc(relabelled.Transitions, func(t petri.TransitionInfo) bool { return t.Label == petri.Tau }) {
		c.warn("the net has transitions labelled tau; they are not silent here, and tau is matched like any other label")
	}
	return relabelled, nil
}

// affordable bounds what the time budget cannot: the memory of relabelling, and its longest step.
func affordable(net *petri.Net, rules []petri.RelabelRule, limits Limits) error {
	if len(rules) == 0 || limits.MaxRelabelRules == 0 {
		return nil
	}
	if len(rules) > limits.MaxRelabelRules {
		return fmt.Errorf("%w: there are %d, and this server's limit is %d", errCostlyRules, len(rules), limits.MaxRelabelRules)
	}
	var labels, labelBytes, longest, total int64
	for _, label := range net.Labels() {
		labels, labelBytes, longest = labels+1, labelBytes+int64(len(label)), max(longest, int64(len(label)))
	}
	for _, rule := range rules {
		size := patternSize(rule.Pattern)
		total += size
		output := labels*int64(len(rule.Label)) + labelBytes*int64(strings.Count(rule.Label, "$"))
		switch {
		case total > maxPatternSize || size*longest > maxMatchSteps:
			return fmt.Errorf("%w: use fewer or simpler patterns", errCostlyRules)
		case output > int64(orUnlimited(limits.MaxRequestBytes)):
			return fmt.Errorf("%w: the labels that %.80q makes could be larger than a request may be", errCostlyRules, rule.Pattern)
		}
	}
	return nil
}

func patternSize(pattern string) int64 {
	size := len(pattern)
	if size > maxPatternSize {
		return int64(size)
	}
	if parsed, err := syntax.Parse(pattern, syntax.Perl); err == nil { // Relabel reports a bad pattern
		if program, err := syntax.Compile(parsed.Simplify()); err == nil {
			size = max(size, len(program.Inst))
		}
	}
	return int64(size)
}
