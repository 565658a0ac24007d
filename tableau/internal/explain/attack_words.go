package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const maxLines = 12

func (p *play) added(context petri.Multiset) string {
	switch {
	case len(context) == 0:
		return ""
	case context.Size() == 1:
		return fmt.Sprintf("Add one %s to both. ", p.resources.Sum(context))
	}
	return fmt.Sprintf("Add %s to both. ", p.resources.Sum(context))
}

func onlyOneCan(side proof.Side, context petri.Multiset, feat string) string {
	if len(context) > 0 {
		feat = "then " + feat
	}
	return fmt.Sprintf("The %s can %s, and the %s cannot.", side, feat, side.Other())
}

func (p *play) fired(at Position, result petri.Multiset) string {
	if at.Answers == 0 {
		return onlyOneCan(at.Side, at.Context, "do "+wording.Word(at.Label))
	}
	return fmt.Sprintf("The %s does %s%s%s.", at.Side, wording.Word(at.Label), p.by(*at.Transition), p.leaving(result))
}

// by names a transition, unless its label already does.
func (p *play) by(t petri.Transition) string {
	info := p.net.Transitions[t]
	name := cmp.Or(info.Name, info.ID)
	if name == string(info.Label) {
		name = info.ID
	}
	if name == string(info.Label) {
		return ""
	}
	return " by " + wording.Word(name)
}

// leaving states a marking if it is short enough to help.
func (p *play) leaving(m petri.Multiset) string {
	const readable = 4
	switch {
	case len(m) == 0:
		return ", leaving nothing"
	case len(m) > readable:
		return ""
	}
	return ", leaving " + p.resources.Sum(m)
}

// counted words a formula that counts firings.
func (p *play) counted(n *formula.Node, side proof.Side) string {
	label, measure := n.Label, formula.Measure{}
	if n.Kind == formula.Distance {
		measure = p.formulas.Measures().Get(n.Measure)
		label = measure.Label
	}
	what, firings := "any label", wording.Count(n.Firings, "firing")
	if label != netindex.AllLabels {
		what = wording.Word(p.index.Labels[label])
	}
	var feat string
	switch {
	case n.Kind == formula.Run && label == netindex.AllLabels:
		feat = fmt.Sprintf("keep going for %s", firings)
	case n.Kind == formula.Run:
		feat = fmt.Sprintf("do %s %s in a row", what, wording.Count(n.Firings, "time"))
	case measure.Earlier != 0:
		feat = fmt.Sprintf("reach, within %s, a marking that disables some firings of %s, "+
			"which the certificate's measures single out", firings, what)
	case label == netindex.AllLabels:
		feat = fmt.Sprintf("come to a standstill within %s", firings)
	case n.Kind == formula.Halt:
		feat = fmt.Sprintf("do %s until it is disabled, in at most %s", what, firings)
	default:
		feat = fmt.Sprintf("reach, within %s, a marking where %s is disabled", firings, what)
	}
	return onlyOneCan(side, n.Add, feat)
}

// lines tells the attack depth first, and indents where the defender has a choice.
func (p *play) lines() []string {
	var lines []string
	untold := 1 // the first position, and one for each answer so far
	var tell func(id PositionID, lead string, indent int)
	tell = func(id PositionID, lead string, indent int) {
		if len(lines) >= maxLines {
			return
		}
		at := p.positions[id-1]
		line := strings.Repeat("  ", indent) + lead + at.Text
		untold += at.Answers - 1
		if at.Answers > 1 {
			line += fmt.Sprintf(" The %s has %d answers:", at.Side.Other(), at.Answers)
			indent++
		}
		lines = append(lines, line)
		for i, next := range p.positions {
			if next.Parent == id {
				tell(PositionID(i+1), p.answered(at, next), indent)
			}
		}
	}
	if len(p.positions) > 0 {
		tell(1, "", 0)
	}
	if untold > 0 {
		lines = append(lines, fmt.Sprintf("… and so on. %sThe certificate has the whole attack.", p.horizon()))
	}
	return lines
}

func (p *play) horizon() string {
	if p.depth == equiv.Unlimited {
		return ""
	}
	return fmt.Sprintf("The difference shows within %s. ", wording.Count(p.depth, "firing"))
}

func (p *play) answered(at, next Position) string {
	result := fast.Pair{next.Left, next.Right}[at.Side.Other()]
	if at.Answers == 1 {
		how := cmp.Or(p.by(next.Answer), " likewise")
		return fmt.Sprintf("The %s must answer%s%s. ", at.Side.Other(), how, p.leaving(result))
	}
	name := strings.TrimPrefix(cmp.Or(p.by(next.Answer), wording.Word(at.Label)), " by ")
	return fmt.Sprintf("- %s%s. ", name, p.leaving(result))
}
