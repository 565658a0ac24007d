package petri_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

// labelled returns a net whose transitions all have one label.
func labelled(label string, transitions int) *petri.Net {
	net := &petri.Net{}
	for i := range transitions {
		net.Transitions = append(net.Transitions, petri.TransitionInfo{ID: fmt.Sprint(i), Label: petri.Label(label)})
	}
	return net
}

func TestCostlyRulesAreRefusedBeforeTheyArePaidFor(t *testing.T) {
	net := labelled("aaaa", 1000)
	for name, c := range map[string]struct {
		rule  petri.RelabelRule
		cause string
	}{
		"groups":          {rule(strings.Repeat("(.?)", 6000), "x"), "too many groups"},
		"folded ranges":   {rule("(?i)"+strings.Repeat("[B-\U0001E942]", 1000), "x"), "wide classes"},
		"escaped ranges":  {rule("(?si:"+strings.Repeat(`[B-\x{1E942}]`, 1000)+")", "x"), "wide classes"},
		"Unicode classes": {rule(strings.Repeat(`\pL`, 30_000), "x"), "wide classes"},
		"repeated class":  {rule("^"+strings.Repeat(`\pL{900}`, 20), "x"), "too many repeats"},
		"a shared label":  {rule("a*", strings.Repeat("x", 100_000)), "labels that are too long"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := net.Relabel(t.Context(), []petri.RelabelRule{c.rule})
		runtime.ReadMemStats(&after)
		if !errors.Is(err, petri.ErrCostlyRules) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v", name, err)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 8<<20 {
			t.Errorf("%s: the refusal took %d bytes", name, allocated)
		}
	}
}

func TestLargeButHonestPatternsAreAccepted(t *testing.T) {
	var names []string
	for i := range 2000 {
		names = append(names, fmt.Sprintf("check-invoice-%d", i))
	}
	for _, pattern := range []string{
		"(?i)(" + strings.Join(names, "|") + ")",
		"(" + strings.Join(names[:100], ")|(") + ")",
		`(?i)[a-zа-я一-龥\x{100}-\x{17f}\pL-]{1,100}\d`,
	} {
		got, _, err := labelled("check-invoice-7", 1).Relabel(t.Context(), []petri.RelabelRule{rule(pattern, "x")})
		if err != nil || got.Transitions[0].Label != "x" {
			t.Errorf("%.40s: got %v, %v", pattern, got, err)
		}
	}
}
