package formula

// Where many transitions share a label, a false pair can survive dozens of rounds of the tableau,
// because every attack has some answer until a side stops altogether. How soon a marking can stop is
// often cheap to count, and refutes such a pair at once.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Lifetime is what a bounded search finds out about the fewest firings that stop a marking.
type Lifetime struct {
	AtLeast petri.Count // Infinite if it never stops
	Exact   bool
}

// Lifetime spends about that much work on m, or less if it has done so before.
func (t *Table) Lifetime(m petri.Multiset, work budget.Work) Lifetime {
	key := scratch.KeyOf(m)
	t.meter.Charge(3)
	t.lives.Trim()
	if known := t.lives.Get(key); known != 0 {
		return Lifetime{^known, true}
	}
	partial := key.And(uint64(work), 0)
	if known := t.lives.Get(partial); known != 0 {
		return Lifetime{^known, false}
	}
	var life Lifetime
	if t.meter.Try(work, func() { life = Lifetime{petri.Count(t.runs.count(Halt, m, netindex.AllLabels, Infinite-2)), true} }) != budget.Finished {
		life.AtLeast, key = t.runs.reached, partial
	}
	t.lives.Put(key, ^life.AtLeast)
	return life
}

// StopsWithin returns "some run of at most that many firings disables every transition".
func (t *Table) StopsWithin(firings petri.Count) Formula {
	return t.intern(Node{Kind: Halt, Label: netindex.AllLabels, Firings: firings, Depth: deeper(proof.Depth(firings))})
}
