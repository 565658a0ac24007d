package partition

// If round k parted two states, one has a move that the other cannot match as of round k − 1. The
// formula is that move, followed by what tells its result from each answer (Cleaveland). It has depth k,
// so it holds alike of all states that shared a block after round k.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/proof"
)

// parting is two blocks, as they were after the round that parted them.
type parting struct {
	round       Round
	left, right Block
}

// difference is how a formula will tell a parting's blocks apart.
type difference struct {
	parting
	states  [2]State
	label   netindex.Label
	negated bool          // it is the right that moves
	parts   []*difference // each holds of the mover's result
	formula formula.Formula
}

type historian struct {
	*Refiner
	moves func(State) []Edge
	known map[parting]*difference
	all   []*difference
}

// Distinguish returns a formula that holds of left and not of right, which r must have parted.
func (r *Refiner) Distinguish(formulas *formula.Table, moves func(State) []Edge, left, right State) formula.Formula {
	h := historian{Refiner: r, moves: moves, known: map[parting]*difference{}}
	root := h.between(left, right)
	for i := 0; i < len(h.all); i++ {
		h.explain(h.all[i])
	}
	slices.SortStableFunc(h.all, func(a, b *difference) int { return cmp.Compare(a.round, b.round) })
	for _, d := range h.all {
		var then []formula.Formula
		for _, part := range d.parts {
			then = append(then, part.formula)
		}
		slices.Sort(then)
		d.formula = formulas.Fire(nil, d.label, slices.Compact(then)).NotIf(d.negated)
	}
	return root.formula
}

func (h *historian) between(left, right State) *difference {
	round := h.Parted(left, right)
	key := parting{round, h.At(left, round), h.At(right, round)}
	if h.known[key] == nil {
		h.meter.Hold(160)
		h.known[key] = &difference{parting: key, states: [2]State{left, right}}
		h.all = append(h.all, h.known[key])
	}
	return h.known[key]
}

// option is a label and a block that a state can move into, with one state there.
type option struct {
	label netindex.Label
	block Block
	to    State
}

func compareOptions(a, b option) int {
	return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(a.block, b.block))
}

func (h *historian) options(s State, round Round) (options []option) {
	for _, e := range h.moves(s) {
		h.meter.Charge(4)
		options = append(options, option{e.Label, h.At(e.To, round), e.To})
	}
	slices.SortStableFunc(options, compareOptions)
	return slices.CompactFunc(options, func(a, b option) bool { return compareOptions(a, b) == 0 })
}

// explain picks the unmatched move that has the fewest answers.
func (h *historian) explain(d *difference) {
	options := [2][]option{h.options(d.states[proof.Left], d.round-1), h.options(d.states[proof.Right], d.round-1)}
	var attack option
	var answers []option
	found := false
	for _, side := range [...]proof.Side{proof.Left, proof.Right} {
		other := options[side.Other()]
		for _, o := range options[side] {
			if _, matched := slices.BinarySearchFunc(other, o, compareOptions); matched {
				continue
			}
			from, _ := slices.BinarySearchFunc(other, option{label: o.label}, compareOptions)
			to, _ := slices.BinarySearchFunc(other, option{label: o.label + 1}, compareOptions)
			if !found || to-from < len(answers) {
				attack, answers, found = o, other[from:to], true
				d.label, d.negated = o.label, side == proof.Right
			}
		}
	}
	for _, answer := range answers {
		d.parts = append(d.parts, h.between(attack.to, answer.to))
	}
	h.meter.Hold(8 * len(answers))
}
