package families

// These families stand in for models of real systems whose transitions share labels. The question is
// the one that users ask first: the initial marking against one more token.

import (
	"math/rand/v2"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Philosophers asks whether one more fork matters at a table where all philosophers share their
// labels. It always does: by a few firings, or by some hundreds if that fork is plentiful.
func Philosophers(r *rand.Rand, size int, plentiful bool) Case {
	size = max(size, 2)
	var b builder
	for _, prefix := range [...]string{"think", "fork", "left", "right", "eat"} {
		b.declare(prefix, 0, size-1)
	}
	initial := bag{}
	for i := range size {
		think, left, right, eat := name("think", i), name("left", i), name("right", i), name("eat", i)
		own, next := name("fork", i), name("fork", (i+1)%size)
		b.add("takeLeft", bagOf(think, own), bagOf(left))
		b.add("takeRight", bagOf(think, next), bagOf(right))
		b.add("takeLeft", bagOf(right, own), bagOf(eat))
		b.add("takeRight", bagOf(left, next), bagOf(eat))
		b.add("putDown", bagOf(eat), bagOf(think, own, next))
		initial[think], initial[own] = 1, 1
	}
	if plentiful {
		initial["fork0"] += 200
	}
	return b.ask(r, initial, initial.plus(bagOf("fork0")), proof.NotEquivalent)
}

// Trains has size stations with one label, joined by two circular lines. A station fires when a train
// of each line has arrived. It never stops while every cycle of tracks has a train, and then one more
// makes no difference. For a no, one line starts empty.
func Trains(r *rand.Rand, size int, yes bool) Case {
	size = max(size, 3)
	var b builder
	pre, post, initial := make([]bag, size), make([]bag, size), bag{}
	for line, stations := range [...][]int{r.Perm(size), r.Perm(size)} {
		for i, from := range stations {
			to, track := stations[(i+1)%size], name("track", line*size+i)
			b.places = append(b.places, track)
			post[from], pre[to] = post[from].plus(bagOf(track)), pre[to].plus(bagOf(track))
			if to < from && (yes || line == 0) {
				initial[track] = 1
			}
		}
	}
	for station := range size {
		b.add("move", pre[station], post[station])
	}
	return b.ask(r, initial, initial.plus(bagOf(name("track", size+r.IntN(size)))), nearMiss(yes))
}

// Pipeline has size stages with one label. Each job needs a worker, may be sent back to the stage
// before, and leaves at the end, so one more job always matters: soon, or after hundreds of others.
func Pipeline(r *rand.Rand, size int, plentiful bool) Case {
	size = max(size, 2)
	var b builder
	b.declare("stage", 0, size)
	b.declare("worker", 0, 1)
	for i := range size {
		worker := name("worker", r.IntN(2))
		b.add("work", bagOf(name("stage", i), worker), bagOf(name("stage", i+1), worker))
		if i > 0 && r.IntN(3) == 0 {
			b.add("work", bagOf(name("stage", i)), bagOf(name("stage", i-1)))
		}
	}
	initial := bag{"stage0": 2, "worker0": 1, "worker1": 1}
	if plentiful {
		initial["stage0"] = 200
	}
	return b.ask(r, initial, initial.plus(bagOf("stage0")), proof.NotEquivalent)
}

// Observed is a table of philosophers at which an observer can name only every tenth transition. It asks
// whether one more fork matters, or else whether it matters where a spare fork lies.
func Observed(r *rand.Rand, size int, more bool) Case {
	size = max(size, 4)
	c := Philosophers(r, size, false)
	for i := range c.Net.Transitions {
		info := &c.Net.Transitions[i]
		info.Label = "other"
		if i%10 == 0 {
			info.Label = petri.Label(info.ID)
		}
	}
	if !more {
		c.Left, _ = c.Left.Add(Resource(c.Net, name("fork", size/2)))
	}
	c.Known = proof.Unknown
	return c
}
