package explain

// An attack is told one round to a line. Where one side plays many labels whatever the answers, those
// rounds are told together, as a sequence.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	maxLines  = 8
	lineWidth = 120 // from here on, a sequence and its answer get a line each
	fewRounds = 3   // are told one by one if their transitions must be named
)

// passage is some rounds in a row with one attacker, of which only the first adds tokens.
type passage []*round

func (p passage) last() *round { return p[len(p)-1] }

// next is the round after the answer that is followed.
func (p passage) next() *round { return p.last().replies[0] }

// forced reports whether the defender never had a choice.
func (p passage) forced() bool {
	return !slices.ContainsFunc(p, func(r *round) bool { return r.answers > 1 })
}

func (p passage) firings() (attack, answer []petri.Transition) {
	for _, r := range p {
		attack = append(attack, r.attack.firings...)
		answer = append(answer, r.replies[0].answer.firings...)
	}
	return attack, answer
}

// continues reports whether the attacker of r goes on with next, whatever the answer.
func continues(r, next *round) bool {
	return next.common && next.side == r.side && len(next.context) == 0 && len(next.attack.firings) > 0
}

// passages cuts the line of play from r into passages. They stop at its last round, or else, if asked,
// at one whose answers fail in different ways. If the line was not played, there is no stop.
func (g *game) passages(r *round, untilChoice bool) (passages []passage, stop *round) {
	if !r.played {
		return nil, nil
	}
	goesOn := func(r *round) bool { return r.answers > 0 && (!untilChoice || r.ways == 1) }
	for goesOn(r) {
		p := passage{r}
		for r = p.next(); goesOn(r) && continues(p.last(), r); r = p.next() {
			p = append(p, r)
		}
		attack, answer := p.firings()
		named := g.players[p[0].side].by(attack) != "" || g.players[p[0].side.Other()].by(answer) != ""
		if len(p) > fewRounds || !named || g.formulas.Weak() {
			passages = append(passages, p)
			continue
		}
		for _, single := range p {
			passages = append(passages, passage{single})
		}
	}
	return passages, r
}

// lines tells the whole attack if it is short, and else one line of play, with its middle left out if need be.
func (g *game) lines() []string {
	if lines, whole := g.tree(); whole {
		return lines
	}
	passages, end := g.passages(g.first, false)
	const kept = 2 // passages at each end
	if len(passages) <= 2*kept+1 {
		return g.tell(passages, end)
	}
	var skipped []string
	for _, p := range passages[kept : len(passages)-kept] {
		for _, r := range p {
			skipped = append(skipped, wording.Word(g.label(g.formulas.Node(r.f))))
		}
	}
	gap := fmt.Sprintf("… %s follow: %s …", wording.Count(len(skipped), "more round"), sequence(skipped, maxListed))
	return slices.Concat(g.tell(passages[:kept], nil), []string{gap}, g.tell(passages[len(passages)-kept:], end))
}

// tree tells every way in which the defender fails, if those were all played, none branches again, and
// there is room.
func (g *game) tree() (lines []string, whole bool) {
	passages, stop := g.passages(g.first, true)
	if len(passages) > maxLines || stop.answers > 0 && stop.ways == 0 {
		return nil, false
	}
	if stop.answers == 0 {
		lines = g.tell(passages, stop)
		return lines, len(lines) <= maxLines
	}
	cases := stop.replies[:stop.ways]
	choice := fmt.Sprintf("%s The %s has %s",
		g.opening(passage{stop}, cases...), g.sides[stop.side.Other()], answersOf(passage{stop}))
	if stop.ways < stop.answers {
		choice += fmt.Sprintf(", which fail in %d ways", stop.ways)
	}
	lines = append(g.tell(passages, nil), choice+":")
	for i, reply := range cases {
		passages, end := g.passages(reply, true)
		if end == nil || end.answers > 0 || len(passages) > maxLines {
			return nil, false
		}
		head, below := g.instance(stop, reply.answer.firings, reply), g.tell(passages, end)
		switch {
		case head == "":
			some := [...]string{"After some, ", "After others, "}[min(i, 1)]
			head, below = some+strings.ToLower(below[0][:1])+below[0][1:], below[1:]
		case len(below) == 1 && len(head)+len(below[0]) < lineWidth:
			head, below = head+" "+below[0], nil
		}
		lines = append(lines, fmt.Sprintf("%d. %s", i+1, head))
		for _, line := range below {
			lines = append(lines, "   "+line)
		}
	}
	return lines, len(lines) <= maxLines
}

// tell words some passages, and the difference that ends them if it is given.
func (g *game) tell(passages []passage, end *round) (lines []string) {
	var before *round // set if the difference is there after any answer to it, and there were several
	for _, p := range passages {
		if p.next() == end && !p.forced() && g.endsRegardless(p.last(), end) {
			before = p.last()
		}
		lines = append(lines, g.exchange(p, before != nil)...)
	}
	if end != nil {
		lines = append(lines, g.difference(end, before))
	}
	return lines
}

// endsRegardless reports whether the difference at the end is there after every answer to r.
func (g *game) endsRegardless(r, end *round) bool {
	// Where the attacker goes on, the answer that is followed is one that can go furthest.
	return continues(r, end) || end.common && (end.side != r.side || len(g.formulas.Node(end.f).Then) == 0)
}

// exchange words the moves of a passage. If the end will speak of all answers, it need not.
func (g *game) exchange(p passage, regardless bool) []string {
	first, next := p[0], p.next()
	_, answer := p.firings()
	opening := g.opening(p, next)
	defender, by, leaving := g.sides[first.side.Other()], g.players[first.side.Other()].by(answer), g.leaving(next.pair)
	var reply string
	switch {
	case !regardless && !p.forced():
		reply = fmt.Sprintf("The %s has %s, and all fail. %s", defender, answersOf(p), g.instance(first, answer, next))
	case len(answer) == 0:
		reply = fmt.Sprintf("The %s stays as it is%s.", defender, leaving)
	case by == "":
		reply = fmt.Sprintf("The %s follows%s.", defender, leaving)
	case p.forced():
		reply = fmt.Sprintf("The %s must answer%s%s.", defender, by, leaving)
	default:
		reply = fmt.Sprintf("The %s can answer%s%s.", defender, by, leaving)
	}
	reply = strings.TrimSpace(reply)
	if len(p) > 1 && len(opening)+len(reply) > lineWidth {
		return []string{opening, reply}
	}
	return []string{opening + " " + reply}
}

// opening words the attacker's moves in a passage, given the rounds that may come next.
func (g *game) opening(p passage, nexts ...*round) string {
	text := ""
	for i := 0; g.formulas.Weak() && text == "" && i < len(nexts); i++ {
		g.within(playing/16, func() { text = g.commitment(p, nexts[i]) })
	}
	attack, _ := p.firings()
	return g.added(p[0].context) + cmp.Or(text, g.does(p[0].side, attack)+".")
}

func answersOf(p passage) string {
	switch {
	case len(p) > 1:
		return "several answers"
	case p[0].more:
		return "many answers"
	}
	return wording.Count(p[0].answers, "answer")
}

// instance words one answer among several, if there is anything to know it by.
func (g *game) instance(r *round, answer []petri.Transition, next *round) string {
	by, leaving := g.players[r.side.Other()].by(answer), g.leaving(next.pair)
	switch {
	case len(answer) == 0:
		return "One is to stay as it is" + leaving + "."
	case by != "":
		return "One is" + by + leaving + "."
	case leaving != "":
		return "One leaves" + strings.TrimPrefix(leaving, ", leaving") + "."
	}
	return ""
}

// commitment words the attacker's moves with the firing by which it gave up a trace that the defender
// goes on to show. It is empty if there is none.
func (g *game) commitment(p passage, next *round) string {
	side := p[0].side
	if next.side == side || len(next.context) > 0 || !g.formulas.IsTrace(next.f) {
		return ""
	}
	attacker := g.players[side]
	firings, _ := p.firings()
	before := []petri.Multiset{g.start(p[0], side)}
	for i, t := range firings {
		g.meter.Charge(4 + len(before[i]))
		before = append(before, budget.Must(attacker.net.Transitions[t].Fire(before[i])))
	}
	lost, _ := g.stretch(next.f)
	visible := func(t petri.Transition) bool { return attacker.net.Transitions[t].Label != petri.Tau }
	for i := len(firings) - 1; i >= 0 && len(lost) > 0; i-- {
		t, step := firings[i], "the silent step"
		if visible(t) {
			label := slices.Index(g.formulas.Net().Labels, attacker.net.Transitions[t].Label)
			lost, step = slices.Insert(lost, 0, netindex.Label(label)), "firing"
		}
		g.meter.Charge(2*len(lost) + len(g.formulas.Net().Labels)/8)
		if !attacker.holds(g.formulas.Trace(lost), before[i]) {
			continue
		}
		lead := "The " + g.sides[side]
		switch {
		case slices.ContainsFunc(firings[i:], visible):
			lead = g.does(side, firings) + ". On the way it"
		case slices.ContainsFunc(firings, visible):
			lead = g.does(side, firings) + ", and then"
		}
		return fmt.Sprintf("%s commits by %s %s, which rules out %s.",
			lead, step, attacker.transition(t), g.trace(lost))
	}
	return ""
}

// property tells a formula by its labels alone, which takes no evaluation.
func (g *game) property(f formula.Formula) string {
	clauses := maxLines
	var feat func(f formula.Formula) string
	feat = func(f formula.Formula) string {
		clauses--
		n, text := g.formulas.Node(f), ""
		if len(n.Add) > 0 {
			text = "(with " + g.speakers[proof.Left].resources.Sum(g.ownTokens(n.Add)) + " added) "
		}
		if n.Kind != formula.Fire {
			return text + g.counted(n)
		}
		labels, last := g.stretch(f)
		if len(labels) == 0 {
			text += "move silently"
		} else {
			text += "do " + g.trace(labels)
		}
		joint := " and reach a point where it "
		for _, part := range last.Then {
			if clauses <= 0 {
				return text + joint + "… (the certificate has the rest)"
			}
			verb := "can "
			if part.Negated() {
				verb = "cannot "
			}
			clause := verb + feat(part)
			if len(last.Then) > 1 {
				clause = "[" + clause + "]"
			}
			text, joint = text+joint+clause, " and "
		}
		return text
	}
	return fmt.Sprintf("Only the %s can %s.", g.sides[sideOf(f)], feat(f))
}
