package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxTrace is the most labels that a sequence spells out. It is generous, since a trace is the reason itself.
const maxTrace = 40

// sequence lists words in order. It folds repeats, as in "a 5 times, (b, c) 3 times, d", and cuts the
// middle of a long list.
func sequence(words []string, most int) string {
	var items []string
	for len(words) > 0 {
		period, times := repeats(words)
		item := strings.Join(words[:period], ", ")
		if period > 1 {
			item = "(" + item + ")"
		}
		if times > 1 {
			item += " " + wording.Count(times, "time")
		}
		items, words = append(items, item), words[period*times:]
	}
	if len(items) > most {
		items = slices.Replace(items, most/2, len(items)-most/2, "…")
	}
	return strings.Join(items, ", ")
}

// repeats finds a few words that come at least three times in a row at the start, or else the first word once.
func repeats(words []string) (period, times int) {
	const longest, fewest = 4, 3
	for period = 1; period <= longest; period++ {
		end := period
		for end < len(words) && words[end] == words[end-period] {
			end++
		}
		if end/period >= fewest {
			return period, end / period
		}
	}
	return 1, 1
}

func (g *game) trace(labels []netindex.Label) string {
	words := make([]string, len(labels))
	for i, label := range labels {
		words[i] = wording.Word(g.formulas.Net().Labels[label])
	}
	return sequence(words, maxTrace)
}

func (g *game) added(context petri.Multiset) string {
	if len(context) == 0 {
		return ""
	}
	return fmt.Sprintf("Add %s to both. ", g.speakers[proof.Left].some(context))
}

// caption words a round's move, without the answers.
func (g *game) caption(r *round) string {
	if r.answers == 0 {
		return g.difference(r, nil)
	}
	return g.added(r.context) + g.does(r.side, r.attack.firings) + "."
}

func (g *game) does(side proof.Side, firings []petri.Transition) string {
	p := g.players[side]
	var labels []string
	for _, t := range firings {
		if label := p.net.Transitions[t].Label; !p.isSilent(label) {
			labels = append(labels, wording.Word(label))
		}
	}
	if len(labels) == 0 {
		return fmt.Sprintf("The %s moves silently%s", g.sides[side], p.by(firings))
	}
	return fmt.Sprintf("The %s does %s%s", g.sides[side], sequence(labels, maxTrace), p.by(firings))
}

// by names the firings, unless their labels already do. Beside a visible firing, silent ones are only noise.
func (p *player) by(firings []petri.Transition) string {
	silent := func(t petri.Transition) bool { return p.isSilent(p.net.Transitions[t].Label) }
	ambiguous := func(t petri.Transition) bool { return silent(t) || len(p.bearers[p.index.Label(t)]) > 1 }
	if visible := slices.DeleteFunc(slices.Clone(firings), silent); len(visible) > 0 {
		firings = visible
	}
	if !slices.ContainsFunc(firings, ambiguous) {
		return ""
	}
	names := make([]string, len(firings))
	for i, t := range firings {
		names[i] = p.transition(t)
	}
	return " by " + sequence(names, 2*maxListed)
}

// leaving ends a sentence with what each side has to itself, and in brief what they share. In two nets,
// places with the same name count as the same. It says nothing if that is too much to help.
func (g *game) leaving(pair fast.Pair) string {
	const readable = 44 // bytes for a side
	left, right := g.players[proof.Left], g.players[proof.Right]
	ownLeft := pair[proof.Left].Sub(left.namesakes(right, pair[proof.Right]))
	ownRight := pair[proof.Right].Sub(right.namesakes(left, pair[proof.Left]))
	shared := pair[proof.Left].Sub(ownLeft)
	ofLeft, ofRight, ofBoth := left.sum(ownLeft), right.sum(ownRight), left.sum(shared)
	if len(shared) > 1 {
		ofBoth = wording.Count(shared.Size(), "token")
	}
	in := " in the "
	if left == right {
		in = " on the "
	}
	inLeft, inRight := in+g.sides[proof.Left], in+g.sides[proof.Right]
	switch {
	case len(ownLeft)+len(ownRight) == 0 && len(shared) > 1:
		return ", leaving the same tokens in both"
	case len(ownLeft)+len(ownRight) == 0:
		return ", leaving " + ofBoth + " in both"
	case len(ofLeft) > readable || len(ofRight) > readable:
		return ""
	case len(shared) == 0:
		return ", leaving " + ofLeft + inLeft + " and " + ofRight + inRight
	case len(ownLeft) == 0:
		return ", leaving an extra " + ofRight + inRight
	case len(ownRight) == 0:
		return ", leaving an extra " + ofLeft + inLeft
	}
	return ", leaving " + ofLeft + inLeft + ", " + ofRight + inRight + " and " + ofBoth + " in both"
}

// difference words the round that ends a line of play. If the round before is given, it says that the
// answer to that makes no odds.
func (g *game) difference(r, before *round) string {
	n := g.formulas.Node(r.f)
	can, cannot := "can", "cannot"
	if len(r.context) > 0 || r != g.first {
		can = "can then"
	}
	var feat string
	switch {
	case n.Kind == formula.Run && n.Firings > 1:
		feat, cannot = g.counted(n), "at most "+wording.Number(n.Firings-1)
	case n.Kind == formula.Witnessed && len(n.Witness.Phases[0].Firings) > 0:
		feat, cannot = g.counted(n), "cannot, whichever transitions it chooses"
	case n.Kind != formula.Fire:
		feat = g.counted(n)
	case before == nil || before.side != r.side: // the one that cannot is in a known marking
		feat, cannot = "do "+wording.Word(g.label(n)), cannot+g.obstacle(r)
	default:
		feat = "do " + wording.Word(g.label(n))
	}
	switch {
	case before == nil:
	case before.side == r.side:
		cannot += ", however it has answered"
	default:
		feat += ", however it has answered"
	}
	return fmt.Sprintf("%sThe %s %s %s, and the %s %s.",
		g.added(r.context), g.sides[r.side], can, feat, g.sides[r.side.Other()], cannot)
}

// obstacle says what a defender with no answer lacks for the transition that is nearest to being one.
func (g *game) obstacle(r *round) string {
	p := g.players[r.side.Other()]
	m, err := r.pair[r.side.Other()].Add(r.context)
	label, has := p.labels[g.label(g.formulas.Node(r.f))]
	if err != nil || !has || len(p.bearers[label]) > maxListed {
		return ""
	}
	if p.stepper != nil {
		if _, restless := p.index.Witness(m, p.stepper.Silent); restless {
			return "" // what it lacks depends on the silent firings
		}
	}
	lacking := func(t petri.Transition) petri.Multiset { return p.index.Pre(t).Sub(m) }
	nearest := slices.MinFunc(p.bearers[label], func(t, u petri.Transition) int {
		return cmp.Compare(lacking(t).Size(), lacking(u).Size())
	})
	attack := g.players[r.side].chief(r.attack)
	if p == g.players[r.side] && lacking(attack).Size() == lacking(nearest).Size() {
		nearest = attack
	}
	if len(p.bearers[label]) == 1 {
		return ": it lacks " + p.some(lacking(nearest))
	}
	return fmt.Sprintf(": for %s it lacks %s", p.transition(nearest), p.some(lacking(nearest)))
}

// counted words a formula that counts firings.
func (g *game) counted(n *formula.Node) string {
	if n.Kind == formula.Witnessed {
		return g.witnessed(n)
	}
	label, measure := n.Label, formula.Measure{}
	if n.Kind == formula.Distance {
		measure = g.formulas.Measures().Get(n.Measure)
		label = measure.Label
	}
	what, firings := "any label", wording.Count(n.Firings, "firing")
	if label != netindex.AllLabels {
		what = wording.Word(g.formulas.Net().Labels[label])
	}
	switch {
	case n.Kind == formula.Run && label == netindex.AllLabels:
		return "keep going for " + firings
	case n.Kind == formula.Run:
		return fmt.Sprintf("do %s %s in a row", what, wording.Count(n.Firings, "time"))
	case measure.Earlier != 0:
		return fmt.Sprintf("reach, within %s, a marking that disables some firings of %s, "+
			"which the certificate's measures single out", firings, what)
	case label == netindex.AllLabels:
		return "come to a standstill within " + firings
	case n.Kind == formula.Halt:
		return fmt.Sprintf("do %s until it is disabled, in at most %s", what, firings)
	}
	return fmt.Sprintf("reach, within %s, a marking where %s is disabled", firings, what)
}

// namesakes returns the tokens of the other's marking, on the places here that have the same names.
func (p *player) namesakes(other *player, m petri.Multiset) petri.Multiset {
	if p == other {
		return m
	}
	var terms []petri.Term
	for _, term := range m {
		if place, found := p.named[other.names.Place(term.Place)]; found {
			terms = append(terms, petri.Term{Place: place, Count: term.Count})
		}
	}
	same, _ := petri.NewMultiset(terms...) // no two places have one name, so nothing is added up
	return same
}
