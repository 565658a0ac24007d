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
	// Each key starts with the side whose net the marking is of, which stands in for a flag.
	nets, rightHome := []*subject{&v.subject}, Left
	if v.beside != nil {
		nets, rightHome = append(nets, v.beside), Right
	}
	var markings []key
	v.hold(entryBytes / 2 * Bytes(most))
	states := make(map[key]state, most)
	var encoded []byte
	number := func(home Side, m petri.Multiset) state {
		for _, id := range folds {
			m = v.applyFully(&v.lemmas[id-1], m)
		}
		encoded = appendKey(append(encoded[:0], byte(home)), m)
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
	for i := range v.sides {
		left := number(Left, v.sides[i][Left])
		found.roots = append(found.roots, [2]state{left, number(rightHome, nets[rightHome].sides[i][Right])})
	}
	labelOf := found.numberLabels(nets)
	var result petri.Multiset
	for len(found.from) < len(markings) {
		if len(markings) > most {
			return nil, errors.New("there are more markings than rows of classes")
		}
		next := markings[len(found.from)]
		home, m := Side(next[0]), next[1:].marking()
		enabled := nets[home].enabled(m, nil)
		slices.SortFunc(enabled, nets[home].inOrder)
		const moveBytes = 12
		v.hold(moveBytes * Bytes(len(enabled)))
		moves := make([]move, len(enabled))
		for i, t := range enabled {
			result = nets[home].fireInto(result, t, m)
			moves[i] = move{labelOf[home][t], number(home, result)}
		}
		found.from = append(found.from, moves)
		found.moves += len(moves)
	}
	return found, nil
}

func (x *index) inOrder(t, u petri.Transition) int {
	a, b := x.info(t).ID, x.info(u).ID
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// numberLabels fills in s.labels, and returns the label of each transition of each net.
func (s *space) numberLabels(nets []*subject) (labelOf [2][]labelID) {
	s.labels = []petri.Label{silent: petri.Tau}
	ids := map[petri.Label]labelID{petri.Tau: silent}
	for home, x := range nets {
		x.hold(4 * Bytes(len(x.net.Transitions)))
		labelOf[home] = make([]labelID, len(x.net.Transitions))
		for t := range petri.Transition(len(x.net.Transitions)) {
			label := x.info(t).Label
			if _, known := ids[label]; !known {
				ids[label] = labelID(len(s.labels))
				s.labels = append(s.labels, label)
			}
			labelOf[home][t] = ids[label]
		}
	}
	return labelOf
}
