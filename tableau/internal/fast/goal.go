package fast

import (
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// goal is one attack on one lemma, or the question.
type goal struct {
	owner    *lemma            // nil for the question
	lost     []formula.Formula // each holds of the attacker's result, and rules out some answers
	steps    []rewrite.Step    // while closed: the attacker's steps, then the defender's
	sequence *silent.Step      // while closed by a weak answer that is no transition yet
	shown    shownGoal
	attack   petri.Transition
	answer   petri.Transition // while closed
	split    int32            // how many of the steps are the attacker's

	reopens uint32     // tells a current [use] from a stale one
	side    proof.Side // the attacked side
	closed  bool
}

func (g *goal) alive() bool { return g.owner == nil || g.owner.status != dropped }

// scopeOf returns the sense in which a goal's two results must be equivalent.
func (s *Search) scopeOf(g *goal) equiv.Scope {
	if g.owner == nil {
		return s.rootScope
	}
	scope := g.owner.Scope
	if scope.Depth != equiv.Unlimited {
		scope.Depth--
	}
	return scope
}

// work carries on until the goal is closed or its pair is refuted.
func (s *Search) work(g *goal) {
	for g.alive() && !g.closed && s.outcome.Verdict == proof.Unknown {
		s.arena.Rewind(0)
		s.tryAnswers(g)
	}
}

// tryAnswers goes through the answers, closest first. It returns early when the lemmas change, since
// the normal forms are then out of date.
func (s *Search) tryAnswers(g *goal) {
	children := s.reduce(g)
	for len(children) > 0 {
		var c *child
		c, children = closest(children)
		if c.joined() || c.scope.Depth == 0 {
			s.trace.close(g, c)
			s.close(g, c)
			return
		}
		if s.ruledOut(g, c) {
			continue
		}
		f := s.refuter.refute(c.normal(), c.scope)
		if f == formula.None {
			f = s.propose(g, c)
			if f == formula.None {
				return
			}
		}
		if s.blame(c, f) {
			return
		}
		if g.owner == nil {
			s.refuteQuestion(f)
			return
		}
		s.trace.loseAnswer(g, c, s.Formulas, f)
		g.lost = append(g.lost, f)
	}
	f := s.Formulas.Fire(s.contextOf(g), s.net.Label(g.attack), g.lost)
	if !s.widen(g, f) {
		s.retract(g.owner, f.NotIf(g.side == proof.Right))
	}
}

func (s *Search) close(g *goal, c *child) {
	g.answer, g.sequence = c.answer, c.sequence
	s.lemmas.close(g, c.sides[attacker].steps, c.sides[defender].steps)
}

// ruledOut reports whether a formula that the goal already holds tells this answer from the attack.
func (s *Search) ruledOut(g *goal, c *child) bool {
	for _, f := range g.lost {
		if !s.Formulas.Holds(f, c.sides[defender].start) {
			return true
		}
	}
	return false
}

// retract drops a lemma that f refutes. The formula holds of its left side and not of its right.
func (s *Search) retract(l *lemma, f formula.Formula) {
	s.refuter.record(l.pair(), f)
	s.rememberKiller(l.pair(), f)
	if l.generation == 0 && l.pair().mirrors(s.question.Pair) {
		s.refuteQuestion(f.NotIf(orient(s.question.Pair) == proof.Right))
		return
	}
	s.trace.refuteLemma(l)
	s.lemmas.drop(l)
}
