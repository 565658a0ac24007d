package explain

import (
	"fmt"
	"math"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxRuns is how many runs of one label a phase of a witness spells out.
const maxRuns = 4

// witnessed words a trace that only one side has.
func (g *game) witnessed(n *formula.Node) string {
	net := g.formulas.Net()
	var feats []string
	after := func(add petri.Multiset, feat string) {
		if len(add) > 0 {
			feat = fmt.Sprintf("with %s added to both, %s", g.speakers[proof.Left].some(add), feat)
		}
		feats = append(feats, feat)
	}
	for _, phase := range n.Witness.Phases {
		if len(phase.Firings) > 0 {
			after(phase.Add, "do "+g.labelsOf(phase.Firings))
		}
	}
	if refusal := n.Witness.Refusal; refusal != nil {
		after(refusal.Add, fmt.Sprintf("have %s disabled", wording.Word(net.Labels[refusal.Label])))
	}
	return strings.Join(feats, ", and after that, ")
}

// labelsOf tells the labels of some firings, as in "a 3 times, b".
func (g *game) labelsOf(firings []formula.Firing) string {
	net := g.formulas.Net()
	var runs []string
	for len(firings) > 0 && len(runs) < maxRuns {
		label, times := net.Transitions[firings[0].Transition].Label, petri.Count(0)
		for len(firings) > 0 && net.Transitions[firings[0].Transition].Label == label {
			times += min(firings[0].Times, math.MaxInt64-times)
			firings = firings[1:]
		}
		run := wording.Word(label)
		if times > 1 {
			run += " " + wording.Count(times, "time")
		}
		runs = append(runs, run)
	}
	if len(firings) > 0 {
		runs = append(runs, "…")
	}
	return strings.Join(runs, ", ")
}
