package fast

// EXPAND, as this search has it: the pair becomes a lemma, and each attack on it becomes a goal whose
// answer is chosen later.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// propose deals with a child that is not known to be refuted. It expands the child or a more general
// pair, unless it comes upon a formula that holds of the child's left and not its right.
func (s *Search) propose(g *goal, c *child) formula.Formula {
	pair, times := c.normal(), petri.Count(1)
	guesses := s.smallLemmas(pair, c.scope)
	switch {
	case len(guesses) == 0:
		var f formula.Formula
		pair, times, f = s.generalise(c)
		if f != formula.None {
			return f
		}
	case len(guesses) > 1 || !guesses[0].mirrors(pair):
		// The goal stays open, and is reduced again with these.
		for _, guess := range guesses {
			l := s.newLemma(g, guess, c.scope)
			s.trace.guess(l)
			s.assume(l)
		}
		return formula.None
	}
	l, larger := s.newLemma(g, pair, c.scope), orient(pair)
	side := &c.sides[larger]
	isChild := times == 1 && l.From.Equal(side.end)
	if isChild {
		s.trace.expandChild(g, c, l, larger)
	} else {
		s.trace.guess(l)
	}
	s.assume(l)
	side.steps = slices.Concat(side.steps, []rewrite.Step{{Equation: &l.Equation, Times: times}})
	if !isChild {
		s.trace.close(g, c)
	}
	s.close(g, c)
	return formula.None
}

// assume puts a lemma to use. It must be shown first, since showing can end the node budget, and a
// lemma that is in use must have a node.
func (s *Search) assume(l *lemma) {
	s.lemmas.assume(l)
	s.agenda.add(s.net, l)
}

// newLemma expands a pair that a goal needs, and pays for its memory.
func (s *Search) newLemma(needs *goal, pair Pair, scope equiv.Scope) *lemma {
	larger := orient(pair)
	terms, split := slices.Concat(pair[larger], pair[larger.Other()]), len(pair[larger]) // one allocation
	l := &lemma{Equation: rewrite.Equation{From: terms[:split:split], To: terms[split:], Scope: scope}}
	if needs.owner != nil {
		l.generation = needs.owner.generation + 1
	}
	attacks := attacksOn(s.net, s.buffers.transitions[:0], l.pair(), proof.Left, scope)
	onLeft := len(attacks)
	attacks = attacksOn(s.net, attacks, l.pair(), proof.Right, scope)
	s.buffers.transitions = attacks
	s.meter.Charge(20 + 4*len(attacks))
	l.goals = make([]goal, len(attacks))
	for i, t := range attacks {
		l.goals[i] = goal{owner: l, attack: t}
		if i >= onLeft {
			l.goals[i].side = proof.Right
		}
	}
	s.meter.Hold(l.bytes())
	return l
}

// attacksOn appends the transitions that need an answer when they fire from one side of a pair.
func attacksOn(
	net *netindex.Index, found []petri.Transition, p Pair, side proof.Side, scope equiv.Scope,
) []petri.Transition {
	if scope.Whole {
		return net.Enabled(found, p[side], netindex.AllLabels)
	}
	return net.Attacks(found, p[side], p[side.Other()])
}
