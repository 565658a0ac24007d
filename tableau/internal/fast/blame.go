package fast

// A formula that refutes a child's normal form refutes either the child or a lemma used on the way.
// Bisection along the rewriting finds which, so no other work has to be undone.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/petri"
)

// blame takes a formula that holds of the attacker's normal form and not of the defender's. It
// retracts a lemma and returns true, or else the formula tells the child's own sides apart.
func (s *Search) blame(c *child, f formula.Formula) bool {
	return s.blameChain(c.sides[attacker], f) || s.blameChain(c.sides[defender], f.Not())
}

// blameChain takes a formula that holds at the end of the chain.
func (s *Search) blameChain(c chain, f formula.Formula) bool {
	doubtful := func(step rewrite.Step) bool { return s.lemmas.of(step).status == assumed }
	if !slices.ContainsFunc(c.steps, doubtful) || s.Formulas.Holds(f, c.start) {
		return false
	}
	// From here on, f fails at m and holds after the steps.
	m, steps := c.start, c.steps
	for len(steps) > 1 {
		half := len(steps) / 2
		middle := s.replay(m, steps[:half])
		if s.Formulas.Holds(f, middle) {
			steps = steps[:half]
		} else {
			m, steps = middle, steps[half:]
		}
	}
	// One step is left. Find which of its applications changes the value.
	used := steps[0].Equation
	for times := steps[0].Times; times > 1; {
		half := times / 2
		middle := s.arena.Replace(m, used.From, used.To, half)
		if s.Formulas.Holds(f, middle) {
			times = half
		} else {
			m, times = middle, times-half
		}
	}
	context := s.arena.Sub(m, used.From)
	s.retract(s.lemmas.of(steps[0]), s.Formulas.InContext(context, f.Not()))
	return true
}

func (s *Search) replay(m petri.Multiset, steps []rewrite.Step) petri.Multiset {
	for _, step := range steps {
		m = s.arena.Replace(m, step.Equation.From, step.Equation.To, step.Times)
	}
	return m
}
