package service

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
)

// relabel prepares a net under some rules, and warns about the outcome.
func (c *call) relabel(ctx context.Context, net *petri.Net, rules []petri.RelabelRule) (*tableau.Prepared, error) {
	if limit := c.server.config.Limits.MaxRelabelRules; limit > 0 && len(rules) > limit {
		return nil, invalidf("relabel", "%w: there are %d, and this server's limit is %d", petri.ErrCostlyRules, len(rules), limit)
	}
	prepared, err := tableau.Prepare(ctx, net, rules)
	if err != nil {
		return nil, err
	}
	for _, rule := range prepared.UnusedRules() {
		c.warn("the relabel pattern %.80q applies to no label; it must match a whole label, and one that no earlier rule took", rule.Pattern)
	}
	if slices.ContainsFunc(prepared.Net().Transitions, func(t petri.TransitionInfo) bool { return t.Label == petri.Tau }) {
		c.warn("the net has transitions labelled tau; they are not silent here, and tau is matched like any other label")
	}
	return prepared, nil
}

func describeRules(rules []petri.RelabelRule) string {
	if len(rules) == 0 {
		return "no relabelling"
	}
	texts := convert.Each(rules, func(rule petri.RelabelRule) string { return fmt.Sprintf("%q", rule.Pattern+"="+rule.Label) })
	return fmt.Sprintf("the relabelling %.400s", strings.Join(texts, ", "))
}
