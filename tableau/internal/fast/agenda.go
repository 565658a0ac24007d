package fast

import (
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// order is a way of choosing the next goal. No one order wins on every net.
type order uint8

const (
	smallestFirst   order = iota // small lemmas decide the most, and fail soonest
	drainingFirst                // depth first through attacks that use up what the sides differ in
	shallowestFirst              // fair, so it finds every refutation in the end
)

func (o order) String() string {
	return [...]string{"smallest pair first", "draining attacks first", "shallowest pair first"}[o]
}

// agenda holds the open goals.
type agenda struct {
	order  order
	queue  scratch.Heap[*goal]
	pushed int64
}

func (a *agenda) start(o order, question *goal) {
	a.order = o
	a.queue.Clear()
	a.again(question)
}

// add queues the goals of a new lemma.
func (a *agenda) add(net *netindex.Index, l *lemma) {
	size := int64(min(l.From.Size(), petri.MaxCount) + min(l.To.Size(), petri.MaxCount))
	for i := range l.goals {
		g := &l.goals[i]
		a.pushed++
		rank := scratch.Rank{Minor: a.pushed}
		switch a.order {
		case smallestFirst:
			rank.Major = size
		case drainingFirst:
			rank.Major = 1
			if drains(net, g) {
				rank = scratch.Rank{Minor: -a.pushed} // before all others, and the latest first
			}
		case shallowestFirst:
			rank.Major = l.generation
		}
		a.queue.Push(rank, g)
	}
}

// again queues a goal that has lost its support. It goes first, since it may refute its lemma in turn.
func (a *agenda) again(g *goal) {
	a.pushed++
	rank := scratch.Rank{Major: -1}
	if g.owner != nil {
		rank.Minor = g.owner.generation + 1
	}
	a.queue.Push(rank, g)
}

// next returns an open goal, or nil if there is none.
func (a *agenda) next() *goal {
	for a.queue.Len() > 0 {
		_, g := a.queue.Pop()
		if g.alive() && !g.closed {
			return g
		}
	}
	return nil
}

// prune lets go of the goals of dropped lemmas.
func (a *agenda) prune() { a.queue.Retain((*goal).alive) }

// drains reports whether an attack uses up tokens on a place where its side has more.
func drains(net *netindex.Index, g *goal) bool {
	pair := g.owner.pair()
	for _, in := range net.Pre(g.attack) {
		if pair[g.side].Count(in.Place) > pair[g.side.Other()].Count(in.Place) && net.Effect(g.attack, in.Place) < 0 {
			return true
		}
	}
	return false
}
