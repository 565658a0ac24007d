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
			return fmt.Errorf("the twins %.80q and %.80q have different moves", v.net.Places[p].ID,
				v.net.Places[twin].ID)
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

// byTwins puts each token of m on its twin.
func (v *verifier) byTwins(m petri.Multiset) petri.Multiset {
	if v.twins == nil {
		return m
	}
	terms := slices.Clone(m)
	for i, term := range terms {
		terms[i].Place = v.twins[term.Place]
	}
	return must(petri.NewMultiset(terms...))
}

// placeMove is a move, by two numbers: one for its label with the other tokens that it takes, and one for
// the tokens that it gives.
type placeMove uint64

// movesByPlace returns each place's set of moves, sorted.
func (v *verifier) movesByPlace() [][]placeMove {
	const usual = 3 // most sets fit in this much of one shared array
	v.hold(2 * sizeOf(len(v.twins)))
	moves, room := make([][]placeMove, len(v.twins)), make([]placeMove, usual*len(v.twins))
	for p := range moves {
		moves[p] = room[usual*p : usual*p : usual*(p+1)]
	}
	// A single token goes by the number of its place, and all else by the numbers after those.
	numbers := map[key]uint32{}
	number := func(encoded []byte) uint32 {
		v.tick(1 + len(encoded)/4)
		n, known := numbers[key(encoded)]
		if !known {
			n = uint32(len(v.twins) + len(numbers))
			v.hold(key(encoded).bytes())
			numbers[key(encoded)] = n
		}
		return n
	}
	var encoded []byte
	for t := range petri.Transition(len(v.net.Transitions)) {
		info := v.info(t)
		var gives uint32
		if info.Post.Size() == 1 {
			gives = uint32(v.twins[info.Post[0].Place])
		} else {
			gives = number(appendKey(encoded[:0], v.byTwins(info.Post)))
		}
		for _, in := range info.Pre {
			encoded = append(binary.AppendUvarint(encoded[:0], uint64(len(info.Label))), info.Label...)
			encoded = appendKey(encoded, info.Pre.Sub(petri.Multiset{{Place: in.Place, Count: 1}}))
			v.hold(termBytes / 2)
			moves[in.Place] = append(moves[in.Place], placeMove(number(encoded))<<32|placeMove(gives))
		}
	}
	for p := range moves {
		v.tick(len(moves[p]))
		slices.Sort(moves[p])
		moves[p] = slices.Compact(moves[p])
	}
	return moves
}
