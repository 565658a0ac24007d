package formula

// Some pairs differ only after very many firings: one side runs out of tokens a step before the other.
// Run and Halt formulas state that as a number, and this file finds the number.

import (
	"math"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Infinite is a number of firings that is infinite, or too large to state.
const Infinite petri.Count = math.MaxInt64

// maxFirings is as far as a count goes. The other side is counted one further, and a formula may state
// one more than that.
const maxFirings = Infinite - 2

// length is the longest run up to a limit, or the shortest run to a halt, which is Infinite if beyond it.
type length petri.Count

func (l length) satisfies(n *Node) bool {
	if n.Kind == Run {
		return petri.Count(l) >= n.Firings
	}
	return petri.Count(l) <= n.Firings
}

// Counting returns a Run or Halt formula over the label that holds of r and not of s, once the context
// is added to both, or [None]. It measures r in full, which may never end, and s only as far as that.
func (t *Table) Counting(kind Kind, label netindex.Label, context, r, s petri.Multiset) Formula {
	t.arena.Rewind(0)
	ofR := petri.Count(t.runs.count(kind, t.arena.Add(r, context), label, maxFirings))
	if ofR >= maxFirings {
		return None
	}
	ofS := petri.Count(t.runs.count(kind, t.arena.Add(s, context), label, ofR+1))
	if ofR == ofS {
		return None
	}
	n := Node{Add: context, Kind: kind, Label: label, Firings: min(ofR, ofS)}
	n.Depth = deeper(proof.Depth(n.Firings))
	if kind == Run {
		n.Firings++
	}
	return t.intern(n).NotIf(length(ofS).satisfies(&n))
}

type visit struct {
	marking petri.Multiset
	firings petri.Count
}

// explorer searches the runs of one label, or of all.
type explorer struct {
	stubborn
	arena   *scratch.Arena
	queue   scratch.Heap[visit]
	seen    *scratch.Table[petri.Count] // one more than the firings with which a marking was visited
	output  petri.Multiset
	reached petri.Count // no halt comes sooner than this, should the count be interrupted

	counting budget.Work // spent so far
}

func newExplorer(net *netindex.Index) *explorer {
	return &explorer{
		stubborn: stubborn{net: net},
		arena:    scratch.NewArena(net.Meter),
		seen:     scratch.NewTable[petri.Count](net.Meter),
	}
}

// count goes depth first for the longest run, and by fewest firings for the shortest halt.
func (e *explorer) count(kind Kind, m petri.Multiset, label netindex.Label, limit petri.Count) length {
	before := e.net.Meter.Work()
	defer func() { e.counting += e.net.Meter.Work() - before }()
	e.arena.Rewind(0)
	e.queue.Clear()
	e.reached = 0
	e.seen.Clear()
	longest, pushed := petri.Count(0), int64(0)
	e.queue.Push(scratch.Rank{}, visit{m, 0})
	for e.queue.Len() > 0 {
		_, at := e.queue.Pop()
		longest = max(longest, at.firings)
		if kind == Run && longest == limit {
			break
		}
		e.reached = at.firings
		key := scratch.KeyOf(at.marking)
		// A marking is worth another visit only if that makes a run longer.
		if before := e.seen.Get(key); before > at.firings || kind == Halt && before > 0 {
			continue
		}
		e.seen.Put(key, at.firings+1)
		chosen, times := e.choose(at.marking, label)
		if len(chosen) == 0 && kind == Halt {
			return length(at.firings)
		}
		times = min(times, limit-at.firings)
		if times == 0 {
			continue
		}
		for _, t := range chosen {
			pushed++
			rank := scratch.Rank{Minor: -pushed} // the latest first
			if kind == Halt {
				rank.Major = int64(at.firings + times)
			}
			e.queue.Push(rank, visit{e.fire(at.marking, t, label, times), at.firings + times})
		}
	}
	if kind == Halt {
		return length(Infinite)
	}
	return length(longest)
}

// fire leaves out the outputs that the label never consumes, since they could only overflow.
func (e *explorer) fire(m petri.Multiset, t petri.Transition, label netindex.Label, times petri.Count) petri.Multiset {
	e.output = e.output[:0]
	for _, out := range e.net.Post(t) {
		for _, u := range e.net.Consumers(out.Place) {
			if e.net.Has(u, label) {
				e.output = append(e.output, out)
				break
			}
			e.net.Meter.Charge(1)
		}
	}
	return e.arena.Replace(m, e.net.Pre(t), e.output, times)
}
