package paper

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// expand applies EXPAND: one child from next_t(r, s) and one from next_t(s, r) for every transition t.
// It fails if one of those sets is empty.
func (s *search) expand(n *node) bool {
	type choice struct {
		attack  event.Attack
		answers []petri.Transition
	}
	var choices []choice
	for i := range s.net.Transitions {
		for _, side := range [...]proof.Side{proof.Left, proof.Right} {
			t := petri.Transition(i)
			attack := event.Attack{Side: side, Transition: t, Context: s.net.Pre(t).Sub(n.pair[side])}
			answers := s.net.Enabled(nil, budget.Must(n.pair[side.Other()].Add(attack.Context)), s.net.Label(t))
			if len(answers) == 0 {
				s.net.Meter.Stats.Refutations++
				emit(s, event.Refute{Node: n.id, Unanswered: &attack})
				return false
			}
			// The choice is free, and the attacker's own transition is the likeliest to succeed.
			if same := slices.Index(answers, t); same > 0 {
				answers[0], answers[same] = t, answers[0]
			}
			choices = append(choices, choice{attack, answers})
			s.net.Meter.Hold(4 * len(answers))
			n.bytes += 4 * len(answers)
		}
	}
	expansion := event.Expand{Node: n.id}
	for _, c := range choices {
		child := s.child(n, c.attack, c.answers)
		n.children = append(n.children, child)
		if s.observer != nil {
			expansion.Children = append(expansion.Children, answerOf(n, child))
		}
	}
	n.lemmas++
	s.net.Meter.Stats.Expansions++
	s.net.Meter.Stats.Lemmas++
	emit(s, expansion)
	return true
}

// child returns the t-child for the first of the answers. The attacker's result is on its left.
func (s *search) child(parent *node, attack event.Attack, answers []petri.Transition) *node {
	fire := func(side proof.Side, t petri.Transition) petri.Multiset {
		return budget.Must(s.net.Transitions[t].Fire(budget.Must(parent.pair[side].Add(attack.Context))))
	}
	n := s.newNode(pair{fire(attack.Side, attack.Transition), fire(attack.Side.Other(), answers[0])})
	n.attack, n.answers = attack, answers
	return n
}

func answerOf(parent, child *node) event.Answer {
	return event.Answer{Node: child.shown(parent.id), Attack: child.attack, Answer: child.answers[0]}
}
