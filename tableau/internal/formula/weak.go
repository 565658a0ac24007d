package formula

// In a weak table, every Fire node speaks of weak steps, and there is no other kind of node.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Each level of a weak formula has a search under way, so evaluation uses the call stack, and pays for it.
const (
	levelBytes = 2048
	maxNesting = 200_000 // well within Go's limit on a stack
)

// Weaken makes a new table a weak one.
func (t *Table) Weaken() { t.Stepper = silent.NewStepper(t.net, silent.LabelIn(t.net.Labels)) }

// Weak reports whether the table's formulas are weak.
func (t *Table) Weak() bool { return t.Stepper != nil }

func (t *Table) holdsWeakly(f Formula, m petri.Multiset, nesting int) bool {
	n := t.Node(f)
	t.arena.Rewind(0)
	m = slices.Clone(t.rewritten(t.arena.Add(m, n.Add)))
	keyOf := func(m petri.Multiset) scratch.Key { return scratch.KeyOf(m).And(uint64(f.positive()), 0) }
	t.meter.Charge(4 + len(m)/2)
	if known := t.memo.Get(keyOf(m)); known != 0 {
		return (known == isTrue) != f.Negated()
	}
	if nesting > maxNesting {
		budget.Stop(proof.ErrMemory)
	}
	defer t.meter.Hold(-levelBytes)
	t.meter.Hold(levelBytes)

	// Where the formula is false, it is also false wherever silent firings lead.
	var passed []scratch.Key
	enter := func(m petri.Multiset) bool {
		key := keyOf(m)
		passed = append(passed, key)
		return t.memo.Get(key) != isFalse
	}
	// A subformula that is no negation begins with any silent firings itself.
	options := silent.Options{Trailing: slices.ContainsFunc(n.Then, Formula.Negated), Enter: enter}
	for step := range t.Stepper.Steps(m, n.Label, options) {
		fails := func(part Formula) bool { return !t.holdsWeakly(part, step.Result, nesting+1) }
		if !slices.ContainsFunc(n.Then, fails) {
			t.remember(keyOf(m), true)
			return !f.Negated()
		}
	}
	for _, key := range passed {
		t.remember(key, false)
	}
	return f.Negated()
}
