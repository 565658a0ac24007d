package proof

// A weak formula says that some weak step with a label reaches a marking where other formulas hold.
// Weakly bisimilar markings match each other's weak steps, so they agree on it. They need not agree on
// how many firings anything takes, which is why a weak claim may use no other kind but negation.
//
// To find such a formula false, the verifier must try every weak step. Two facts spare it most of them.
//
// Before the label, it fires only the enabled members of a stubborn set (see runs.go) around all the
// transitions with that label. A weak step has a member, its visible transition at the latest, and its
// first member can move to the front. So each weak step can be reordered into one that is tried, and in
// which the silent firings that were not needed come after the label.
//
// After the label, it fires nothing if all subformulas are weak formulas themselves. Each of those
// begins with any silent firings, so if it holds after some, it held before.

import (
	"math/bits"

	"github.com/resbisim/resbisim/tableau/petri"
)

var silentOnly = labelSet{petri.Tau}

// point is a marking on the way of a weak step.
type point struct {
	marking petri.Multiset
	arrived bool // the label has fired, or is silent
}

type pointKey struct {
	marking key
	arrived bool
}

// weakSteps is a search for the results of a formula's weak steps, which can pause after each.
type weakSteps struct {
	id    FormulaID
	todo  []point
	seen  map[pointKey]bool
	taken uint
	bytes Bytes
}

func (v *verifier) newWeakSteps(id FormulaID, m petri.Multiset) *weakSteps {
	w := &weakSteps{id: id, seen: map[pointKey]bool{}}
	v.reach(w, point{m, v.formulas[id-1].Weak.Label == petri.Tau})
	return w
}

// starts reports whether a point is one where the step could still begin.
func (f *formula) starts(arrived bool) bool { return !arrived || f.Weak.Label == petri.Tau }

func (v *verifier) reach(w *weakSteps, p point) {
	k := pointKey{keyOf(p.marking), p.arrived}
	value, known := v.memo[memoKey{w.id, k.marking}]
	hopeless := known && !value && v.formulas[w.id-1].starts(p.arrived)
	if w.seen[k] || hopeless {
		return
	}
	bytes := k.marking.bytes() + sizeOf(cap(p.marking))
	v.hold(bytes)
	w.bytes += bytes
	w.seen[k] = true
	w.todo = append(w.todo, p)
}

// take goes breadth first and depth first in ever longer turns. The one misses nothing where silent
// firings never end, and the other gets through a wide parallel block.
func (w *weakSteps) take() (p point) {
	const firstTurn = 64
	w.taken++
	if bits.Len(w.taken/firstTurn)%2 == 0 {
		p, w.todo = w.todo[0], w.todo[1:]
	} else {
		p, w.todo = w.todo[len(w.todo)-1], w.todo[:len(w.todo)-1]
	}
	return p
}

// nextResult returns the result of another weak step, if there is one.
func (v *verifier) nextResult(w *weakSteps) (petri.Multiset, bool) {
	f := &v.formulas[w.id-1]
	for len(w.todo) > 0 {
		at := w.take()
		var firings []petri.Transition
		switch {
		case !at.arrived:
			firings = v.towards(at.marking, f.Weak.Label)
		case f.negates:
			firings = v.enabled(at.marking, silentOnly)
		}
		for _, t := range firings {
			v.reach(w, point{v.fire(t, at.marking), at.arrived || v.info(t).Label != petri.Tau})
		}
		if at.arrived {
			return at.marking, true
		}
	}
	// The formula is false here, and so also wherever silent firings lead from here.
	for k := range w.seen {
		if f.starts(k.arrived) {
			v.hold(k.marking.bytes())
			v.memo[memoKey{w.id, k.marking}] = false
		}
	}
	return nil, false
}

// towards lists the firings to try on the way to a visible label.
func (x *index) towards(m petri.Multiset, label petri.Label) []petri.Transition {
	// An automaton, perhaps with its flag, has no interleavings to save, and all its transitions to search.
	if len(m) <= 2 {
		return x.enabled(m, newLabelSet([]petri.Label{petri.Tau, label}))
	}
	x.tick(len(label) / textPerTick)
	firings, _ := x.stubborn(m, silentOnly, x.labelled()[label]...)
	return firings
}
