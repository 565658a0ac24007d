package proof

// Why substitution is sound. Let p = w be a weak law, with no token of w on p, and let σ put w for
// each token on p. Then M is weakly resource bisimilar to σM. The new net has σ applied to every preset
// and postset. A marking M of the old net is weakly bisimilar to any M' of the new one that it is
// weakly resource bisimilar to in the old:
//
//   - If M fires, M' answers in the old net, and σ turns that answer into one of the new net.
//   - If M' fires σt, then M' is σ(pre(t) + c). The marking pre(t) + c fires t, and M answers that.
//
// This holds in every context, so each weak relation holds of r and s in the old net just when it holds
// of σr and σs in the new. Three kinds of law need no proof:
//
//   - p = 0, if no transition takes from p.
//   - pre(t) = post(t), if t is silent and is alone in taking from each place of its preset. The side
//     with pre(t) answers everything by firing t first, and has no other use for those tokens.
//   - l = r, if each reaches the other by silent firings.
//
// A copy of t changes no weak step, and nor does a silent transition that changes nothing. So neither
// counts as a competitor of t, and the second kind is dropped.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// substituter changes its own copy of the transitions in place, so that a row costs only what it touches.
type substituter struct {
	*subject
	around [][]petri.Transition // by place: at least the transitions with an arc to or from it
	gone   map[petri.Place]bool
}

func (s *subject) substitute(rows []Substitution) error {
	s.hold(sizeOf(3 * len(s.net.Transitions)))
	s.become(s.net.Places, slices.Clone(s.net.Transitions))
	s.hold(2 * s.listBytes())
	around := byPlace(s.net, func(t *petri.TransitionInfo) petri.Multiset { return slices.Concat(t.Pre, t.Post) })
	sub := substituter{subject: s, around: around, gone: map[petri.Place]bool{}}
	err := eachRow(s.meter, "substitution", rows, sub.apply)
	if err == nil {
		s.without(sub.gone, idle)
	}
	return err
}

func idle(t *petri.TransitionInfo) bool { return t.Label == petri.Tau && t.Pre.Equal(t.Post) }

func (s substituter) apply(row Substitution) error {
	p, errPlace := s.place(row.Place)
	by, errBy := s.multiset(row.By)
	if err := errors.Join(errPlace, errBy); err != nil {
		return err
	}
	s.gone[p] = true
	if slices.ContainsFunc(by, func(term petri.Term) bool { return s.gone[term.Place] }) {
		return errors.New("the replacement has a place that is removed")
	}
	if err := s.checkLaw(petri.Multiset{{Place: p, Count: 1}}, by, row); err != nil {
		return err
	}
	replace := func(m *petri.Multiset) (changed bool) {
		s.tick(1)
		count := m.Count(p)
		if count > 0 {
			s.tick(len(*m))
			s.hold(termBytes * Bytes(len(by)))
			*m = must(m.Replace(petri.Multiset{{Place: p, Count: 1}}, by, count))
		}
		return count > 0
	}
	for _, t := range s.around[p] {
		inPre := replace(&s.info(t).Pre)
		inPost := replace(&s.info(t).Post)
		for i := 0; (inPre || inPost) && i < len(by); i++ {
			s.around[by[i].Place] = append(s.around[by[i].Place], t)
		}
	}
	s.around[p] = nil
	for i := range s.sides {
		replace(&s.sides[i][Left])
		replace(&s.sides[i][Right])
	}
	return nil
}

func (s substituter) checkLaw(p, by petri.Multiset, row Substitution) error {
	switch {
	case row.Through != "":
		t, err := s.transition(row.Through)
		if err != nil {
			return err
		}
		info := s.info(t)
		joins := info.Pre.Equal(p) && info.Post.Equal(by) || info.Pre.Equal(by) && info.Post.Equal(p)
		if info.Label != petri.Tau || len(info.Pre) == 0 || !joins {
			return fmt.Errorf("%.80q is no silent step between the two, with a preset", row.Through)
		}
		return s.checkAlone(info.Pre, info)
	case len(row.Forth)+len(row.Back) > 0:
		return errors.Join(s.checkSilentWay(p, by, row.Forth), s.checkSilentWay(by, p, row.Back))
	case len(by) > 0:
		return errors.New("the law has no reason")
	}
	return s.checkAlone(p, &petri.TransitionInfo{})
}

// checkAlone checks that nothing but t and its copies takes from the places of m.
func (s substituter) checkAlone(m petri.Multiset, t *petri.TransitionInfo) error {
	for _, term := range m {
		for _, u := range s.around[term.Place] {
			other := s.info(u)
			same := other.Label == t.Label && other.Pre.Equal(t.Pre) && other.Post.Equal(t.Post)
			if other.Pre.Count(term.Place) > 0 && !same && !idle(other) {
				return fmt.Errorf("%.80q takes from %.80q", other.ID, s.net.Places[term.Place].ID)
			}
		}
	}
	return nil
}

func (s substituter) checkSilentWay(from, to petri.Multiset, sequence []string) error {
	whole, err := s.compose(sequence)
	if err != nil {
		return err
	}
	if whole.Label != petri.Tau || !from.Covers(whole.Pre) || !must(whole.Fire(from)).Equal(to) {
		return errors.New("a sequence does not lead silently from one side of the law to the other")
	}
	return nil
}
