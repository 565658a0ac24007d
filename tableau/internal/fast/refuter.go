package fast

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// refuter refutes pairs without a search: from memory, by an attack that has no answer, or by a
// count of firings. Its formulas hold of a pair's left side and not of its right.
type refuter struct {
	net              *netindex.Index
	formulas         *formula.Table
	arena            *scratch.Arena
	known            *scratch.Table[formula.Formula]
	measuring        bool
	lifetimes        lifetimes
	attacks, answers []petri.Transition
}

func newRefuter(net *netindex.Index, formulas *formula.Table) refuter {
	return refuter{
		net: net, formulas: formulas, arena: scratch.NewArena(net.Meter),
		known:     scratch.NewTable[formula.Formula](net.Meter),
		lifetimes: lifetimes{formulas: formulas, meter: net.Meter},
	}
}

// keyOf is the same for a pair and its mirror image, and so also returns the side that it put first.
func keyOf(p Pair) (scratch.Key, proof.Side) {
	first := orient(p)
	return scratch.KeyOf(p[first]).With(p[first.Other()]), first
}

// adding is a pair's key for formulas that add tokens. They refute less, and so have their own entry.
func adding(key scratch.Key) scratch.Key { return key.And(1, 1) }

// record keeps f for good, unless a formula that is no deeper is known.
func (r *refuter) record(p Pair, f formula.Formula) {
	n := r.formulas.Node(f)
	key, first := keyOf(p)
	if n.Adds() {
		key = adding(key)
	}
	before := r.known.Get(key)
	if before == formula.None {
		r.net.Meter.Stats.Refutations++
	}
	if before == formula.None || n.Depth < r.formulas.Node(before).Depth {
		r.known.Put(key, f.NotIf(first == proof.Right))
	}
}

func (r *refuter) recall(p Pair, scope equiv.Scope) formula.Formula {
	key, first := keyOf(p)
	r.net.Meter.Charge(4 + len(p[proof.Left])/2)
	for _, key := range [...]scratch.Key{key, adding(key)} {
		if f := r.known.Get(key); r.formulas.Refutes(f, scope) {
			return f.NotIf(first == proof.Right)
		}
	}
	return formula.None
}

func (r *refuter) refute(p Pair, scope equiv.Scope) formula.Formula {
	f := r.recall(p, scope)
	if f != formula.None {
		return f
	}
	f = r.unanswered(p, scope)
	if f == formula.None && r.measuring {
		f = r.formulas.Measuring(p[proof.Left], p[proof.Right])
	}
	if f == formula.None {
		f = r.lifetimes.refute(p)
	}
	if !r.formulas.Refutes(f, scope) {
		return formula.None
	}
	r.record(p, f)
	return f
}

// unanswered looks for an attack to which there is no answer at all.
func (r *refuter) unanswered(p Pair, scope equiv.Scope) formula.Formula {
	for _, side := range [...]proof.Side{proof.Left, proof.Right} {
		r.attacks = attacksOn(r.net, r.attacks[:0], p, side, scope)
		for _, t := range r.attacks {
			r.arena.Rewind(0)
			context := r.arena.Sub(r.net.Pre(t), p[side])
			other := r.arena.Add(p[side.Other()], context)
			if other.Covers(r.net.Pre(t)) {
				continue
			}
			r.answers = r.net.Enabled(r.answers[:0], other, r.net.Label(t))
			if len(r.answers) == 0 && r.lacksWeakAnswer(other, r.net.Label(t)) {
				return r.formulas.Fire(context, r.net.Label(t), nil).NotIf(side == proof.Right)
			}
		}
	}
	return formula.None
}

// lacksWeakAnswer looks only briefly, since silent firings may never end. It is true of a strong search.
func (r *refuter) lacksWeakAnswer(m petri.Multiset, label netindex.Label) (lacks bool) {
	const brief budget.Work = 4000
	if !r.formulas.Weak() {
		return true
	}
	r.net.Meter.Try(brief, func() { lacks = !r.formulas.Holds(r.formulas.Fire(nil, label, nil), m) })
	return lacks
}
