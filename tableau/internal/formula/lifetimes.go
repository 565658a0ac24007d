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
//
// The cache holds the complement of a count, since zero would mean absent. A count that was cut short
// is filed under its work as well, so that a call with more tries again.
func (t *Table) Lifetime(m petri.Multiset, work budget.Work) Lifetime {
	exact := scratch.KeyOf(m)
	partial := exact.And(uint64(work), 0)
	t.meter.Charge(3)
	t.lives.Trim()
	if known := t.lives.Get(exact); known != 0 {
		return Lifetime{AtLeast: ^known, Exact: true}
	}
	if known := t.lives.Get(partial); known != 0 {
		return Lifetime{AtLeast: ^known}
	}
	var firings petri.Count
	ending := t.meter.Try(work, func() { firings = petri.Count(t.runs.count(Halt, m, netindex.AllLabels, maxFirings)) })
	if ending != budget.Finished {
		t.lives.Put(partial, ^t.runs.reached)
		return Lifetime{AtLeast: t.runs.reached}
	}
	t.lives.Put(exact, ^firings)
	return Lifetime{AtLeast: firings, Exact: true}
}

// StopsWithin returns "some run of at most that many firings disables every transition".
func (t *Table) StopsWithin(firings petri.Count) Formula {
	return t.intern(Node{Kind: Halt, Label: netindex.AllLabels, Firings: firings, Depth: deeper(proof.Depth(firings))})
}
