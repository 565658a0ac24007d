package explain

// A formula is a winning strategy for the attacker. Playing it against the defender's answers gives the
// attack that a person can follow. Every line of play that is begun is followed to its difference.

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	maxPositions   = 60
	maxAnswers     = 6      // shown for one move
	maxWeakAnswers = 32     // looked at, since there may be no end to them
	maxPlayTerms   = 20_000 // in all positions, so that an explanation fits in a message

	// playing is the work that the first line of play is worth: some tens of milliseconds.
	playing budget.Work = 1 << 21
)

var errNoAttack = errors.New("the formula does not hold of the attacker")

// PositionID is an index into [Explanation.Attack], counted from 1.
type PositionID uint32

// Position has the fields of its namesake in package tableau, which documents them.
type Position struct {
	Parent         PositionID
	Answer         petri.Transition
	Left, Right    petri.Multiset
	Context        petri.Multiset
	Side           proof.Side
	Transition     *petri.Transition
	Label          petri.Label
	Answers        int
	Text           string
	Weak           bool
	Sequence       []petri.Transition
	AnswerSequence []petri.Transition
	MoreAnswers    bool
}

// game is an attack under way.
type game struct {
	speakers [2]Speaker
	sides    [2]string // what they are called
	formulas *formula.Table
	meter    *budget.Meter
	players  [2]*player
	first    *round
}

// round is a position with the attacker's move from it, and the defender's answers to that.
type round struct {
	pair   fast.Pair
	answer move            // the one that led here
	mover  proof.Side      // the side that it answered
	f      formula.Formula // holds of the left side only
	common bool            // it also beats every other answer to the move before
	guide  formula.Formula // the most that the defender can do of the attacker's coming labels

	played  bool
	context petri.Multiset
	side    proof.Side
	attack  move // empty if the formula is a count
	answers int
	more    bool     // than were counted
	replies []*round // the first is the hardest to beat
	ways    int      // so many of the first replies lose to different formulas, and stand for all; or zero
}

// refutation tells why f holds of the pair's left side only. The verdict is safe by now, so if the
// budget ends here, the formula is told by its labels alone.
func (g *game) refutation(c *proof.Certificate, pair fast.Pair, f formula.Formula) Explanation {
	g.meter = g.formulas.Net().Meter
	defer g.meter.Release(g.meter.Held())
	g.first = &round{pair: pair, f: f}
	seated := g.within(budget.Endless, func() { // it is linear in the nets, which the search has paid for many times
		g.players[proof.Left] = newPlayer(g.speakers[proof.Left], g.formulas, c, proof.Left)
		g.players[proof.Right] = g.players[proof.Left]
		if c.Compares() {
			g.players[proof.Right] = newPlayer(g.speakers[proof.Right], g.formulas, c, proof.Right)
		}
	})
	var rounds []*round
	played := seated && g.within(playing, func() { rounds = g.follow(g.first) })
	if !played {
		return Explanation{Lines: []string{g.property(f)}, Attack: g.positions()}
	}
	g.within(playing/4, func() {
		for i := 0; i < len(rounds) && len(rounds) < maxPositions; i++ {
			for _, reply := range rounds[i].replies {
				rounds = append(rounds, g.branch(reply, maxPositions-len(rounds))...)
			}
		}
	})
	return Explanation{Lines: g.lines(), Attack: g.positions()}
}

// within reports whether some work was finished within a limit, and within the budget.
func (g *game) within(limit budget.Work, work func()) (finished bool) {
	_ = g.meter.Run(func() { finished = g.meter.Try(limit, work) == budget.Finished })
	return finished
}

// follow plays on against the best answers, up to the difference.
func (g *game) follow(r *round) (line []*round) {
	for ; ; r = r.replies[0] {
		g.play(r)
		line = append(line, r)
		if len(r.replies) == 0 {
			return line
		}
	}
}

// branch follows one more answer. It leaves the answer unplayed unless there is room for the whole line.
func (g *game) branch(r *round, room int) []*round {
	if r.played || room == 0 {
		return nil
	}
	trial := *r
	line := g.follow(&trial)
	if len(line) > room {
		return nil
	}
	*r = trial
	return line
}

// play chooses the attacker's move, and lists the defender's answers.
func (g *game) play(r *round) {
	g.meter.Charge(16 + len(r.pair[proof.Left]))
	g.meter.Hold(256 + 2*scratch.TermBytes*(len(r.pair[proof.Left])+len(r.pair[proof.Right])))
	for {
		n := g.formulas.Node(r.f)
		r.side, r.context = sideOf(r.f), budget.Must(r.context.Add(g.ownTokens(n.Add)))
		if n.Kind != formula.Fire {
			break
		}
		mine, theirs := g.start(r, r.side), g.start(r, r.side.Other())
		r.attack = g.winning(g.players[r.side], mine, n)
		if len(r.attack.firings) > 0 {
			g.defend(r, theirs, n)
			break
		}
		// A silent move with no firings is no round. The defender stays too, and loses where it stands.
		part := n.Then[g.failing(g.players[r.side.Other()], theirs, n)]
		r.f = part.NotIf(r.side == proof.Right)
		// After another answer, the side that gave it might have had to move.
		r.common = r.common && len(n.Then) == 1 && r.side == r.mover
	}
	r.played = true
}

// sideOf takes a formula that holds of the left only, and returns the side of which its node holds.
func sideOf(f formula.Formula) proof.Side {
	if f.Negated() {
		return proof.Right
	}
	return proof.Left
}

// ownTokens takes a context to the user's net, which has every place of the derived one.
func (g *game) ownTokens(context petri.Multiset) petri.Multiset {
	return wording.Multiset(g.speakers[proof.Left].names, proof.TokensOf(g.formulas.Net().Net, context))
}

func (g *game) start(r *round, side proof.Side) petri.Multiset {
	return budget.Must(r.pair[side].Add(r.context))
}

func (g *game) label(n *formula.Node) petri.Label { return g.formulas.Net().Labels[n.Label] }

// failing finds a part of n that does not hold of m, or returns -1.
func (g *game) failing(p *player, m petri.Multiset, n *formula.Node) int {
	return slices.IndexFunc(n.Then, func(part formula.Formula) bool { return !p.holds(part, m) })
}

// winning returns the shortest move by which n holds of m.
func (g *game) winning(p *player, m petri.Multiset, n *formula.Node) move {
	// A part that is no negation begins with any silent firings itself.
	for next := range p.moves(m, g.label(n), slices.ContainsFunc(n.Then, formula.Formula.Negated)) {
		if g.failing(p, next.result, n) < 0 {
			return next
		}
	}
	budget.Stop(errNoAttack)
	return move{}
}

// defend counts the answers from m, and keeps those that are worth showing.
func (g *game) defend(r *round, m petri.Multiset, n *formula.Node) {
	p := g.players[r.side.Other()]
	var answers []move
	for next := range p.moves(m, g.label(n), true) {
		if p.stepper != nil && len(answers) == maxWeakAnswers {
			r.more = true
			break
		}
		answers = append(answers, next)
	}
	r.answers = len(answers)
	if r.answers == 0 {
		return
	}
	guide := g.guide(r, m)
	if guide != formula.None {
		best := g.winning(p, m, &formula.Node{Label: n.Label, Then: []formula.Formula{guide}})
		isBest := func(other move) bool { return slices.Equal(other.firings, best.firings) }
		answers = slices.Insert(slices.DeleteFunc(answers, isBest), 0, best)
	}
	var alike []*round
	for _, answer := range answers {
		if len(r.replies) == len(n.Then) && (p.stepper != nil || len(r.replies)+len(alike) >= maxAnswers) {
			break
		}
		part := n.Then[g.failing(p, answer.result, n)]
		next := &round{answer: answer, mover: r.side, f: part.NotIf(r.side == proof.Right), common: len(n.Then) == 1}
		next.pair[r.side], next.pair[r.side.Other()] = r.attack.result, answer.result
		if slices.ContainsFunc(r.replies, func(other *round) bool { return other.f == next.f }) {
			alike = append(alike, next)
		} else {
			r.replies = append(r.replies, next)
		}
	}
	if len(r.replies) <= maxAnswers && (!r.more || len(r.replies) == len(n.Then)) {
		r.ways = len(r.replies)
	}
	r.replies[0].guide = guide
	slices.SortStableFunc(r.replies, func(a, b *round) int {
		return cmp.Compare(g.formulas.Node(b.f).Depth, g.formulas.Node(a.f).Depth)
	})
	if p.stepper == nil { // weak answers that lose alike mostly differ in idle silent firings
		r.replies = append(r.replies, alike...)
	}
	r.replies = r.replies[:min(len(r.replies), maxAnswers)]
}

// guide returns the most that the defender can do, after this round, of the labels that the attacker
// will play whatever the answers. An answer that can do less would give up too soon to show the difference.
func (g *game) guide(r *round, m petri.Multiset) formula.Formula {
	p, guide := g.players[r.side.Other()], r.guide
	if guide == formula.None {
		labels, _ := g.stretch(r.f)
		most := sort.Search(len(labels), func(i int) bool {
			g.meter.Charge(2 * i)
			return !p.holds(g.formulas.Trace(labels[:i+1]), m)
		})
		if most == 0 {
			return formula.None
		}
		guide = g.formulas.Trace(labels[:most])
	}
	switch rest := g.formulas.Node(guide).Then; {
	case p.isSilent(g.label(g.formulas.Node(r.f))):
		return guide
	case len(rest) == 0:
		return formula.None
	default:
		return rest[0]
	}
}

// stretch returns the visible labels that f begins with, up to a context, a choice, a count or a change
// of sides, and the node of its last move.
func (g *game) stretch(f formula.Formula) (labels []netindex.Label, last *formula.Node) {
	for last = g.formulas.Node(f); ; last = g.formulas.Node(last.Then[0]) {
		if !g.formulas.Weak() || g.label(last) != petri.Tau {
			labels = append(labels, last.Label)
		}
		if len(last.Then) != 1 || last.Then[0].Negated() {
			return labels, last
		}
		if next := g.formulas.Node(last.Then[0]); next.Kind != formula.Fire || len(next.Add) > 0 {
			return labels, last
		}
	}
}

// positions lists the rounds that were played, depth first.
func (g *game) positions() (positions []Position) {
	terms := 0
	var list func(r *round, parent PositionID, defender *player)
	list = func(r *round, parent PositionID, defender *player) {
		if !r.played || len(positions) == maxPositions || terms > maxPlayTerms {
			return
		}
		at := Position{
			Parent: parent, Answer: defender.chief(r.answer), Left: r.pair[proof.Left], Right: r.pair[proof.Right],
			Context: r.context, Side: r.side, Answers: r.answers, MoreAnswers: r.more, Weak: g.formulas.Weak(),
			Text: g.caption(r),
		}
		if len(r.attack.firings) > 0 {
			at.Transition, at.Label = new(g.players[r.side].chief(r.attack)), g.label(g.formulas.Node(r.f))
		}
		if at.Weak {
			at.Sequence, at.AnswerSequence = r.attack.firings, r.answer.firings
		}
		terms += len(at.Left) + len(at.Right) + len(at.Context) + len(at.Sequence) + len(at.AnswerSequence)
		positions = append(positions, at)
		id := PositionID(len(positions))
		for _, reply := range r.replies {
			list(reply, id, g.players[r.side.Other()])
		}
	}
	list(g.first, 0, g.players[proof.Left])
	return positions
}
