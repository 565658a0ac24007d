package proof

// Twins prove many lemmas of the form p = q at once, with no row for any answer.
//
// A move of a place is what a transition does with one token from it: the label, the other tokens that
// it takes, and the tokens that it gives, each replaced by its twin. Suppose that each place has the
// same moves as its twin. An attack on such a pair that takes the attacked token is a move, so the other
// place has a transition with that label which needs the same context, and whose result differs only by
// twins. An attack that does not take the token answers itself. So the pairs prove each other, just as
// lemmas do, and markings that differ only by twins are resource bisimilar.

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Twin says that a token on Place may be replaced by one on Of.
type Twin struct {
	Place string `json:"place"`
	Of    string `json:"of"`
}

func (v *verifier) checkTwins(rows []Twin) error {
	if len(rows) == 0 {
		return nil
	}
	v.hold(termBytes * Bytes(len(v.net.Places)))
	v.twins = make([]petri.Place, len(v.net.Places))
	for p := range v.twins {
		v.twins[p] = petri.Place(p)
	}
	if err := eachRow(v.meter, "twin", rows, v.addTwin); err != nil {
		return err
	}
	moves := v.movesByPlace()
	for p, twin := range v.twins {
		v.tick(1 + len(moves[p]))
		if !slices.Equal(moves[p], moves[twin]) {
			return fmt.Errorf("the twins %.80q and %.80q have different moves", v.net.Places[p].ID, v.net.Places[twin].ID)
		}
	}
	return nil
}

func (v *verifier) addTwin(row Twin) error {
	p, err := v.place(row.Place)
	if err == nil {
		v.twins[p], err = v.place(row.Of)
	}
	return err
}

// byTwins puts each token of m on its twin. It builds the result in the room of an earlier one, if given.
func (v *verifier) byTwins(room, m petri.Multiset) petri.Multiset {
	if v.twins == nil {
		return m
	}
	room = append(room[:0], m...)
	for i, term := range room {
		room[i].Place = v.twins[term.Place]
	}
	if len(room) > 1 {
		return must(petri.NewMultiset(room...))
	}
	return room
}

// moveID numbers the distinct moves of a net.
type moveID int32

// movesByPlace returns each place's set of moves, sorted.
func (v *verifier) movesByPlace() [][]moveID {
	const usual = 4 // most sets fit in this much of one shared array
	v.hold(sizeOf(len(v.twins)))
	moves, room := make([][]moveID, len(v.twins)), make([]moveID, usual*len(v.twins))
	for p := range moves {
		moves[p] = room[usual*p : usual*p : usual*(p+1)]
	}
	ids := make(map[key]moveID, len(v.twins))
	var post petri.Multiset
	var encoded []byte
	for t := range petri.Transition(len(v.net.Transitions)) {
		info := v.info(t)
		post = v.byTwins(post, info.Post)
		for _, in := range info.Pre {
			// The lengths in front keep the three parts apart.
			encoded = binary.AppendUvarint(encoded[:0], uint64(len(info.Label)))
			encoded = binary.AppendUvarint(encoded, uint64(len(post)))
			encoded = appendKey(append(encoded, info.Label...), post)
			encoded = appendKey(encoded, info.Pre.Sub(petri.Multiset{{Place: in.Place, Count: 1}}))
			v.tick(len(encoded) / 4)
			id, known := ids[key(encoded)]
			if !known {
				id = moveID(len(ids))
				v.hold(key(encoded).bytes())
				ids[key(encoded)] = id
			}
			v.hold(termBytes / 4)
			moves[in.Place] = append(moves[in.Place], id)
		}
	}
	for p := range moves {
		v.tick(len(moves[p]))
		slices.Sort(moves[p])
		moves[p] = slices.Compact(moves[p])
	}
	return moves
}
