package proof

// Why shortcuts are sound. A shortcut has the label of its sequence's one visible transition, or is
// silent if there is none. Its preset is the least marking in which the sequence can fire, and its
// postset is the result. So each firing of it is a weak step of the net without it, both nets have the
// same weak steps, and every weak verdict stays as it is. A strong proof on the larger net is then a
// weak proof on the smaller.
//
// A shortcut is an ordinary transition from here on, so it attacks lemmas as well as answering for
// them. Answering with weak steps alone would be unsound: with p -tau-> x -a->, the lemmas p = x and
// p = 0 would answer each other's attacks. The shortcut p -a-> refutes the second.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

func (s *subject) addShortcuts(rows []Shortcut) error {
	s.hold(sizeOf(3 * (len(s.net.Transitions) + len(rows))))
	s.become(s.net.Places, slices.Clone(s.net.Transitions))
	ids := s.transitions() // grows with the net, so that a sequence can use earlier shortcuts
	err := eachRow(s.meter, "shortcut", rows, func(row Shortcut) error {
		if _, taken := ids[row.ID]; taken || row.ID == "" {
			return fmt.Errorf("the id %.80q is empty or taken", row.ID)
		}
		shortcut, err := s.compose(row.Sequence)
		if err != nil {
			return err
		}
		shortcut.ID = row.ID
		// Each use of a label counts, since whatever goes through the transitions later reads each.
		s.hold(sizeOf(cap(shortcut.Pre)+cap(shortcut.Post)) + Bytes(len(shortcut.Label)))
		ids[row.ID] = petri.Transition(len(s.net.Transitions))
		s.net.Transitions = append(s.net.Transitions, shortcut)
		return nil
	})
	s.become(s.net.Places, s.net.Transitions)
	return err
}

// compose returns the one transition that does what a sequence does.
func (x *index) compose(sequence []string) (petri.TransitionInfo, error) {
	whole := petri.TransitionInfo{Label: petri.Tau}
	for _, id := range sequence {
		t, err := x.transition(id)
		if err != nil {
			return whole, err
		}
		next := x.info(t)
		if next.Label != petri.Tau {
			if whole.Label != petri.Tau {
				return whole, errors.New("the sequence has two visible transitions")
			}
			whole.Label = next.Label
		}
		x.tick(len(whole.Pre) + len(whole.Post))
		lacking := next.Pre.Sub(whole.Post)
		whole.Pre = must(whole.Pre.Add(lacking))
		whole.Post = must(whole.Post.Sub(next.Pre).Add(next.Post))
	}
	return whole, nil
}
