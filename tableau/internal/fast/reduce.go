package fast

// REDUCE, as this search has it: any live lemma rewrites either side of any pair, as often as it fits.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// As in the paper, a child has the attacker's result on its left.
const (
	attacker = proof.Left
	defender = proof.Right
)

// chain is a multiset with the steps that take it to a normal form.
type chain struct {
	start, end petri.Multiset
	steps      []rewrite.Step
}

// child is the pair that an attack and one answer lead to.
type child struct {
	sides    [2]chain
	scope    equiv.Scope
	answer   petri.Transition
	sequence *silent.Step // in place of the answer, for a weak step that is no transition
	distance scratch.Rank
}

func (c *child) normal() Pair { return Pair{c.sides[attacker].end, c.sides[defender].end} }
func (c *child) joined() bool { return c.sides[attacker].end.Equal(c.sides[defender].end) }

// lookAlikeBonus exceeds any distance, so an answer with the attacker's colours goes before all others.
const lookAlikeBonus = 1 << 62

// buffers is memory that each goal reuses.
type buffers struct {
	children    []child
	guesses     []Pair
	steps       []rewrite.Step
	transitions []petri.Transition
}

// reduce returns a goal's children in normal form, or just one if its sides meet.
func (s *Search) reduce(g *goal) []child {
	b, scope := &s.buffers, s.scopeOf(g)
	b.children, b.steps = b.children[:0], b.steps[:0]
	if g.owner == nil {
		left := s.normalise(s.question.Pair[proof.Left], scope)
		right := s.normalise(s.question.Pair[proof.Right], scope)
		return append(b.children, child{sides: [2]chain{left, right}, scope: scope})
	}
	pair := g.owner.pair()
	attacked := s.normalise(s.arena.Replace(pair[g.side], s.net.Pre(g.attack), s.net.Post(g.attack), 1), scope)
	other := s.arena.Add(pair[g.side.Other()], s.contextOf(g))
	b.transitions = s.net.Enabled(b.transitions[:0], other, s.net.Label(g.attack))
	// The attacker's own transition is the likeliest to join, so it goes first.
	if i := slices.Index(b.transitions, g.attack); i > 0 {
		b.transitions[0], b.transitions[i] = g.attack, b.transitions[0]
	}
	for i, u := range b.transitions {
		answered := s.normalise(s.arena.Replace(other, s.net.Pre(u), s.net.Post(u), 1), scope)
		c := child{sides: [2]chain{attacked, answered}, scope: scope, answer: u}
		if c.joined() {
			return append(b.children[:0], c)
		}
		c.distance = scratch.Rank{Major: int64(scratch.Distance(attacked.end, answered.end)), Minor: int64(i)}
		b.children = append(b.children, c)
	}
	if s.weak != nil && s.addWeakAnswers(g, attacked, other, scope) {
		return b.children[len(b.children)-1:]
	}
	for i := 0; len(b.children) > 1 && i < len(b.children); i++ {
		if c := &b.children[i]; s.lookAlike(attacked.end, c.sides[defender].end) {
			c.distance.Major -= lookAlikeBonus
		}
	}
	return b.children
}

// contextOf returns the tokens that a goal's attack adds to both sides.
func (s *Search) contextOf(g *goal) petri.Multiset {
	return s.arena.Sub(s.net.Pre(g.attack), g.owner.pair()[g.side])
}

// Two lemmas can undo each other's counts, so that a normal form is 10^8 steps away. Rewriting may stop
// anywhere, so it gets a share of the attempt, and the pair that it has reached is dealt with as it is.
const workPerStep = 64

func (s *Search) normalise(m petri.Multiset, scope equiv.Scope) chain {
	if scope.Depth == 0 {
		return chain{start: m, end: m} // all pairs are equivalent
	}
	before := s.buffers.steps
	end, steps := s.lemmas.live.Normalise(s.arena, m, scope, before, int(s.limit/workPerStep))
	s.buffers.steps = steps
	s.meter.Hold(stepBytes / 2 * (cap(steps) - cap(before)))
	return chain{start: m, end: end, steps: slices.Clip(steps[len(before):])}
}

// closest takes out the child whose sides differ least.
func closest(children []child) (*child, []child) {
	best := 0
	for i := range children {
		if children[i].distance.Before(children[best].distance) {
			best = i
		}
	}
	children[0], children[best] = children[best], children[0]
	return &children[0], children[1:]
}
