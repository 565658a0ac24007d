package proof

// Why gluing is sound, whatever the matching. Matched places become one shared place, and the others
// stay private to their net. Each net gets a flag: a new place whose count no firing changes. A
// transition that is the same in both nets appears once. Every other one needs its own net's flag, or
// a private place of its own net.
//
// Start from the first flag plus a marking of the first net. The second's flag and private places are
// empty, so its own transitions cannot fire, and only they add to those places. So exactly the first
// net's transitions fire, just as they do there. The same holds for the second, and so a marking of
// either net is bisimilar to itself plus that net's flag.
//
// A claim of bisimilarity is about the two initial markings. A claim of resource bisimilarity is about
// the two flags alone. It says that the nets agree from every marking of their shared places, with the
// private places empty. A substitution before the glue leaves such a marking as it is, so the claim is
// also about the nets as they were given.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// The flags' ids, which also go before the ids of their nets' nodes. Shared nodes take the first's.
var flagIDs = [...]string{Left: "first", Right: "second"}

// compared returns this net's marking in a claim of a comparison. It stands on both sides until the
// glue, so that a step which is checked for every side is checked for it.
func (s *subject) compared(claim Claim) (pair, error) {
	switch {
	case len(claim.Left)+len(claim.Right) > 0:
		return pair{}, errors.New("a claim of a comparison names no tokens")
	case claim.Relation == Bisimilarity:
		s.hold(2 * termBytes * Bytes(len(s.net.Initial))) // a substitution gives each side its own copy
		return pair{s.net.Initial, s.net.Initial}, nil
	case claim.Relation == ResourceBisimilarity && claim.Verdict == Equivalent:
		return pair{}, nil
	}
	return pair{}, errors.New("a comparison cannot claim this")
}

// shape is all that matters of a transition.
type shape struct {
	label     petri.Label
	pre, post key
}

func (s *subject) glue(second *subject, matches []Match) error {
	nets := [...]*subject{Left: s, Right: second}
	size := len(s.net.Transitions) + len(second.net.Transitions)
	s.hold(sizeOf(4*(len(s.net.Places)+len(second.net.Places)) + 5*size))
	places, to, shared, err := s.gluePlaces(second, matches)
	if err != nil {
		return err
	}
	var flags pair
	for side, id := range flagIDs {
		flags[side] = petri.Multiset{{Place: petri.Place(len(places)), Count: 1}}
		places = append(places, petri.PlaceInfo{ID: id})
	}
	private := func(term petri.Term) bool { return !shared[term.Place] }
	shapeOf := func(t *petri.TransitionInfo) shape { return shape{t.Label, keyOf(t.Pre), keyOf(t.Post)} }

	transitions := make([]petri.TransitionInfo, 0, size)
	has := map[shape][2]bool{} // for transitions whose inputs are all shared: which nets have one
	for side, net := range nets {
		for _, t := range net.net.Transitions {
			t.ID, t.Name = flagIDs[side]+"."+t.ID, cmp.Or(t.Name, t.ID)
			s.hold(Bytes(len(t.ID)))
			t.Pre, t.Post = net.renumber(t.Pre, to[side]), net.renumber(t.Post, to[side])
			transitions = append(transitions, t)
			if !slices.ContainsFunc(t.Pre, private) {
				s.hold(sizeOf(2 * (len(t.Pre) + len(t.Post))))
				owners := has[shapeOf(&t)]
				owners[side] = true
				has[shapeOf(&t)] = owners
			}
		}
	}
	glued := transitions[:0]
	for i, t := range transitions {
		side := Left
		if i >= len(s.net.Transitions) {
			side = Right
		}
		switch {
		case slices.ContainsFunc(t.Pre, private):
		case !has[shapeOf(&t)][side.Other()]:
			t.Pre, t.Post = must(t.Pre.Add(flags[side])), must(t.Post.Add(flags[side]))
		case side == Right:
			continue // the first net's copy serves both
		}
		glued = append(glued, t)
	}
	for i := range s.sides {
		for side, net := range nets {
			s.sides[i][side] = must(s.renumber(net.sides[i][side], to[side]).Add(flags[side]))
		}
	}
	s.become(places, glued)
	return nil
}

// gluePlaces lists the first net's places and then the second's private ones, and says where each went.
func (s *subject) gluePlaces(second *subject, matches []Match) (
	places []petri.PlaceInfo, to [2]renumbering, shared []bool, _ error,
) {
	nets := [...]*petri.Net{Left: s.net, Right: second.net}
	for side, net := range nets {
		to[side] = slices.Repeat(renumbering{noPlace}, len(net.Places))
	}
	shared = make([]bool, len(s.net.Places)+len(second.net.Places))
	for i, match := range matches {
		p, errFirst := s.place(match.First)
		q, errSecond := second.place(match.Second)
		if err := errors.Join(errFirst, errSecond); err != nil {
			return nil, to, nil, fmt.Errorf("match %d: %w", i+1, err)
		}
		if shared[p] || to[Right][q] != noPlace {
			return nil, to, nil, fmt.Errorf("match %d: a place is matched twice", i+1)
		}
		shared[p] = true
		to[Right][q] = p
	}
	for side, net := range nets {
		for p, info := range net.Places {
			if to[side][p] == noPlace {
				to[side][p] = petri.Place(len(places))
				s.hold(Bytes(len(info.ID)))
				places = append(places, petri.PlaceInfo{ID: flagIDs[side] + "." + info.ID, Name: cmp.Or(info.Name, info.ID)})
			}
		}
	}
	return places, to, shared, nil
}
