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
	switch laws := s.smallLemmas(pair, c.scope); {
	case len(laws) == 0:
		var f formula.Formula
		if pair, times, f = s.generalise(c); f != formula.None {
			return f
		}
	case len(laws) > 1 || !laws[0].mirrors(pair):
		for _, law := range laws {
			s.trace.guess(s.expand(g, law, c.scope))
		}
		return formula.None
	}
	l, larger := s.expand(g, pair, c.scope), orient(pair)
	side := &c.sides[larger]
	steps := slices.Concat(side.steps, []rewrite.Step{{Equation: &l.Equation, Times: times}})
	if times == 1 && l.From.Equal(side.end) {
		s.trace.expandChild(g, c, l, larger)
		side.steps = steps
	} else {
		side.steps = steps
		s.trace.guess(l)
		s.trace.close(g, c)
	}
	s.close(g, c)
	return formula.None
}

// expand makes a lemma of a pair that a goal needs.
func (s *Search) expand(needs *goal, pair Pair, scope equiv.Scope) *lemma {
	larger := orient(pair)
	terms, split := slices.Concat(pair[larger], pair[larger.Other()]), len(pair[larger])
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
	s.lemmas.assume(l)
	s.agenda.add(s.net, l)
	return l
}

// attacksOn appends the transitions that need an answer when they fire from one side of a pair.
func attacksOn(net *netindex.Index, found []petri.Transition, p Pair, side proof.Side, scope equiv.Scope) []petri.Transition {
	if scope.Whole {
		return net.Enabled(found, p[side], netindex.AllLabels)
	}
	return net.Attacks(found, p[side], p[side.Other()])
}
