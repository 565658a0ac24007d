package proof

// A quotient's classes come without their markings, so the order of the markings is part of the format.
// It is breadth first from the sides of the claims, left before right. From each marking, transitions
// fire in order of the length of their ids and then of the ids, so a reordering of the net changes nothing.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

type (
	state   int32 // a marking, by its place in that order
	labelID int32 // an index into space.labels
)

const silent labelID = 0

type move struct {
	label labelID
	to    state
}

// space is the reachable markings with their firings.
type space struct {
	roots  [][2]state // by claim
	from   [][]move   // by state
	moves  int
	labels []petri.Label
}

func (s *space) size() int { return len(s.from) }

// explore gives up when it has met more than that many markings.
func (v *verifier) explore(folds []LemmaID, most int) (*space, error) {
	for _, id := range folds {
		l, err := v.lemma(id)
		if err != nil || l.whole || l.depth != unlimited {
			return nil, cmp.Or(err, fmt.Errorf("lemma %d cannot fold, as it does not hold in every context and depth", id))
		}
	}
	var markings []key
	v.hold(entryBytes / 2 * Bytes(most))
	states := make(map[key]state, most)
	var encoded []byte
	number := func(m petri.Multiset) state {
		for _, id := range folds {
			m = v.applyFully(&v.lemmas[id-1], m)
		}
		encoded = appendKey(encoded[:0], m)
		s, met := states[key(encoded)]
		if !met {
			s = state(len(markings))
			markings = append(markings, key(encoded))
			v.hold(markings[s].bytes() - entryBytes/2)
			states[markings[s]] = s
		}
		return s
	}
	found := &space{}
	for _, sides := range v.sides {
		left := number(sides[Left])
		found.roots = append(found.roots, [2]state{left, number(sides[Right])})
	}
	labelOf := found.numberLabels(v.net)
	inOrder := func(t, u petri.Transition) int {
		a, b := v.info(t).ID, v.info(u).ID
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	}
	var result petri.Multiset
	for len(found.from) < len(markings) {
		if len(markings) > most {
			return nil, errors.New("there are more markings than rows of classes")
		}
		m := markings[len(found.from)].marking()
		enabled := v.enabled(m, nil)
		slices.SortFunc(enabled, inOrder)
		const moveBytes = 12
		v.hold(moveBytes * Bytes(len(enabled)))
		moves := make([]move, len(enabled))
		for i, t := range enabled {
			result = v.fireInto(result, t, m)
			moves[i] = move{labelOf[t], number(result)}
		}
		found.from = append(found.from, moves)
		found.moves += len(moves)
	}
	return found, nil
}

// numberLabels fills in s.labels, and returns the label of each transition.
func (s *space) numberLabels(net *petri.Net) []labelID {
	s.labels = []petri.Label{silent: petri.Tau}
	ids := map[petri.Label]labelID{petri.Tau: silent}
	labelOf := make([]labelID, len(net.Transitions))
	for t := range net.Transitions {
		label := net.Transitions[t].Label
		if _, known := ids[label]; !known {
			ids[label] = labelID(len(s.labels))
			s.labels = append(s.labels, label)
		}
		labelOf[t] = ids[label]
	}
	return labelOf
}
