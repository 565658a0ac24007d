package proof

// Why the check of lemmas is sound. Suppose that every lemma holds to depth i, or to its own depth if
// that is less. Equivalence to depth i is a congruence (for whole lemmas, an equivalence), so rewriting
// preserves it, and so each attack has an answer whose results agree to depth i. Then every lemma holds to
// depth i+1. By induction each holds to its own depth, and one with no limit holds to every depth.
//
// An attack needs no row if the other side also has the tokens that it takes from the attacked side,
// and it gives them all back. Above all, that is so if it takes none. The same transition answers it,
// and the results are the lemma's own sides with the same tokens added to both.

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

type lemma struct {
	sides   pair
	whole   bool
	depth   Depth
	answers []int // indexes into the table of answers
}

// checkLemmas does its work once: on the net before the first quotient, or else on the last net.
func (v *verifier) checkLemmas() error {
	if v.lemmasChecked {
		return nil
	}
	v.lemmasChecked = true
	lemmas, answers := v.certificate.Lemmas, v.certificate.Answers
	if len(lemmas)+len(answers) == 0 {
		return nil
	}
	v.lemmas = make([]lemma, 0, len(lemmas))
	if err := eachRow(v.meter, "lemma", lemmas, v.addLemma); err != nil {
		return err
	}
	for i, a := range answers {
		l, err := v.lemma(a.Lemma)
		if err != nil {
			return fmt.Errorf("answer %d: %w", i+1, err)
		}
		l.answers = append(l.answers, i)
	}
	// answered[t][side] is the latest lemma on which that attack has been answered.
	answered := make([][2]LemmaID, len(v.net.Transitions))
	for i := range v.lemmas {
		l, id := &v.lemmas[i], LemmaID(i+1)
		for _, row := range l.answers {
			attack, err := v.checkAnswer(l, answers[row])
			if err != nil {
				return fmt.Errorf("answer %d: %w", row+1, err)
			}
			answered[attack][answers[row].Side] = id
		}
		for _, side := range [...]Side{Left, Right} {
			for t := range v.attacks(l, side) {
				if answered[t][side] != id {
					return fmt.Errorf("lemma %d: the attack by %.80q on the %s has no answer", id, v.info(t).ID, side)
				}
			}
		}
	}
	return nil
}

func (v *verifier) addLemma(row Lemma) error {
	sides, err := v.pair(row.Left, row.Right)
	if err != nil {
		return err
	}
	depth, err := resolveDepth(row.Depth)
	if err != nil {
		return err
	}
	v.lemmas = append(v.lemmas, lemma{sides: sides, whole: row.Whole, depth: depth})
	v.hold(entryBytes)
	return nil
}

func (v *verifier) lemma(id LemmaID) (*lemma, error) {
	if id < 1 || int64(id) > int64(len(v.lemmas)) {
		return nil, fmt.Errorf("there is no lemma %d", id)
	}
	return &v.lemmas[id-1], nil
}

// attacks yields the transitions that need an answer, perhaps with repeats.
func (v *verifier) attacks(l *lemma, side Side) iter.Seq[petri.Transition] {
	return func(yield func(petri.Transition) bool) {
		switch {
		case l.depth == 0:
			return
		case l.whole:
			slices.Values(v.enabled(l.sides[side], nil))(yield)
			return
		}
		for _, term := range l.sides[side] {
			shared := l.sides[side.Other()].Count(term.Place)
			for _, t := range v.consumers()[term.Place] {
				info := v.info(t)
				taken := min(term.Count, info.Pre.Count(term.Place))
				answersItself := taken <= shared && taken <= info.Post.Count(term.Place)
				if !answersItself && !yield(t) {
					return
				}
			}
		}
	}
}

// checkAnswer replays one row, and returns the attacker's transition.
func (v *verifier) checkAnswer(l *lemma, a Answer) (petri.Transition, error) {
	attack, errAttack := v.transition(a.Attack)
	answer, errAnswer := v.transition(a.Answer)
	if err := errors.Join(errAttack, errAnswer, checkSide(a.Side)); err != nil {
		return 0, err
	}
	if v.info(attack).Label != v.info(answer).Label {
		return 0, fmt.Errorf("%.80q and %.80q have different labels", a.Attack, a.Answer)
	}
	var context petri.Multiset
	if !l.whole {
		context = v.info(attack).Pre.Sub(l.sides[a.Side])
	}
	var fired [2]*petri.TransitionInfo
	fired[a.Side], fired[a.Side.Other()] = v.info(attack), v.info(answer)
	var results pair
	for side, t := range fired {
		var err error
		results[side], err = t.Fire(must(l.sides[side].Add(context)))
		if err != nil {
			return 0, fmt.Errorf("the %s cannot fire %.80q: %w", Side(side), t.ID, err)
		}
	}
	depth := l.depth
	if depth != unlimited {
		depth--
	}
	return attack, v.join(results, a.Join, depth, l.whole)
}

// join checks that the steps show two multisets to be equivalent to a depth. Whole lemmas may serve
// only where the multisets are whole markings.
func (v *verifier) join(sides pair, steps []Rewrite, depth Depth, whole bool) error {
	for i, step := range steps {
		if err := v.rewrite(&sides, step, depth, whole); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	if depth > 0 && !v.byTwins(sides[Left]).Equal(v.byTwins(sides[Right])) {
		return errors.New("the two sides still differ after the last step")
	}
	v.tick(1 + len(sides[Left]) + len(sides[Right]))
	return nil
}

func (v *verifier) rewrite(sides *pair, step Rewrite, depth Depth, whole bool) error {
	l, err := v.lemma(step.Lemma)
	if err := errors.Join(err, checkSide(step.Side)); err != nil {
		return err
	}
	m := sides[step.Side]
	switch {
	case step.Times < 1:
		return fmt.Errorf("lemma %d is applied %d times", step.Lemma, step.Times)
	case l.depth < depth:
		return fmt.Errorf("lemma %d holds only to depth %d", step.Lemma, l.depth)
	case l.whole && (!whole || step.Times != 1 || !m.Equal(l.sides[Left])):
		return fmt.Errorf("lemma %d holds only of whole markings", step.Lemma)
	}
	v.tick(len(m) + len(l.sides[Left]) + len(l.sides[Right]))
	sides[step.Side], err = m.Replace(l.sides[Left], l.sides[Right], step.Times)
	if err != nil {
		return fmt.Errorf("lemma %d does not apply: %w", step.Lemma, err)
	}
	return nil
}

func checkSide(s Side) error {
	if s > Right {
		return errors.New("the side is neither left nor right")
	}
	return nil
}
