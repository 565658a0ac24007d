package fast

import (
	"unsafe"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/proof"
)

type status uint8

const (
	assumed status = iota
	proved
	dropped // refuted, or no longer needed
)

// lemma is an expanded pair. Its left side is the larger.
type lemma struct {
	rewrite.Equation
	goals      []goal
	users      []use // the goals that were closed with it while it was assumed
	generation int64 // how many expansions lie between it and the question
	status     status
	marked     bool // for sweep
	shown      shownLemma
}

func (l *lemma) pair() Pair { return Pair{l.From, l.To} }

// bytes estimates the memory of a lemma with its goals and its path in the trie.
func (l *lemma) bytes() int {
	const perTerm, perGoal = scratch.TermBytes + 48, int(unsafe.Sizeof(goal{})) + 64
	return int(unsafe.Sizeof(*l)) + 64 + perTerm*(len(l.From)+len(l.To)) + perGoal*len(l.goals)
}

// use records that a goal rests on a lemma. It is out of date once the goal has been reopened.
type use struct {
	goal    *goal
	reopens uint32
}

func (u use) current() bool { return u.goal.reopens == u.reopens }

// lemmas tracks which goals rest on which lemmas. None of its methods charges work, so an attempt
// that runs out never leaves it half changed.
type lemmas struct {
	live    *rewrite.Set // assumed and proved
	proved  *rewrite.Set // those that hold in every context and to every depth
	byID    []*lemma
	free    []rewrite.EquationID
	assumed []*lemma // also those dropped since the last sweep
	goals   int      // of the lemmas in assumed

	meter  *budget.Meter
	trace  *tracer
	agenda *agenda
}

func newLemmas(net *netindex.Index, trace *tracer, agenda *agenda) lemmas {
	places := len(net.Places)
	return lemmas{
		live: rewrite.NewSet(places, net.Meter), proved: rewrite.NewSet(places, net.Meter),
		meter: net.Meter, trace: trace, agenda: agenda,
	}
}

func (ls *lemmas) of(step rewrite.Step) *lemma { return ls.byID[step.Equation.ID] }

func (ls *lemmas) assume(l *lemma) {
	if n := len(ls.free); n > 0 {
		l.ID, ls.free = ls.free[n-1], ls.free[:n-1]
		ls.byID[l.ID] = l
	} else {
		l.ID = rewrite.EquationID(len(ls.byID))
		ls.byID = append(ls.byID, l)
	}
	ls.live.Add(&l.Equation)
	ls.assumed = append(ls.assumed, l)
	ls.goals += len(l.goals)
	ls.meter.Stats.Expansions++
	ls.meter.Stats.Lemmas++
}

// close records the steps that join a goal's two results. The first few are the attacker's.
func (ls *lemmas) close(g *goal, attacker, defender []rewrite.Step) {
	if n := len(attacker) + len(defender); n > 0 {
		ls.meter.Hold(stepBytes * n)
		g.steps = append(append(make([]rewrite.Step, 0, n), attacker...), defender...)
	}
	g.closed, g.split = true, int32(len(attacker))
	for _, step := range g.steps {
		if l := ls.of(step); l.status == assumed {
			l.users = append(l.users, use{g, g.reopens})
		}
	}
}

// stepBytes is the memory of a step, with its entry among the users of a lemma.
const stepBytes = 40

// reopen undoes close.
func (ls *lemmas) reopen(g *goal) {
	ls.trace.withdrawAnswer(g)
	ls.meter.Hold(-stepBytes * len(g.steps))
	g.closed, g.steps = false, nil
	g.reopens++
}

// drop removes assumed lemmas, and puts the goals that rested on them back on the agenda. Each
// pass is over all of them, so that the observer never hears of a node after its withdrawal.
func (ls *lemmas) drop(gone ...*lemma) {
	for _, l := range gone {
		l.status = dropped
	}
	for _, l := range gone {
		for i := range l.goals {
			ls.trace.keepLemmaBelow(&l.goals[i])
		}
	}
	for _, l := range gone {
		for _, u := range l.users {
			if u.current() && u.goal.alive() {
				ls.reopen(u.goal)
				ls.agenda.again(u.goal)
			}
		}
	}
	ls.trace.withdrawLemmas(gone)
	for _, l := range gone {
		ls.meter.Hold(-l.bytes())
		for i := range l.goals {
			g := &l.goals[i]
			ls.meter.Hold(-stepBytes * len(g.steps))
			g.steps, g.lost, g.shown = nil, nil, shownGoal{}
			g.reopens++
		}
		ls.live.Remove(&l.Equation)
		ls.byID[l.ID] = nil
		ls.free = append(ls.free, l.ID)
		l.users, l.shown = nil, shownLemma{}
		ls.meter.Stats.Lemmas--
	}
}

// chains splits a closed goal's steps by side.
func (g *goal) chains() (chains [2][]rewrite.Step) {
	chains[g.side], chains[g.side.Other()] = g.steps[:g.split], g.steps[g.split:]
	return chains
}

// orient returns the larger side in the paper's order.
func orient(p Pair) (larger proof.Side) {
	if p[proof.Left].Compare(p[proof.Right]) < 0 {
		return proof.Right
	}
	return proof.Left
}
