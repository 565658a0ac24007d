package proof

// Why a quotient is sound. The verifier lists the markings that the claims' sides reach, and the
// certificate gives each a class. The new net is an automaton with a place for each class, and a
// transition C -a-> D wherever some marking of C fires a into D. In a weak claim, a silent firing
// within a class is inert, and gives no transition.
//
// The partition must be stable: for each such transition, every marking of C can fire a into D, if need
// be after inert firings. Then each marking is bisimilar to its class, weakly in a weak claim. Its own
// firings are transitions of the automaton or are inert, and it can match all of the automaton's.
//
// Folding replaces a marking by one that is resource bisimilar to it, which changes nothing above. The
// lemmas are about the net before the first quotient, so nothing after that may use them.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// exit is a firing that is not inert.
type exit struct {
	label labelID
	to    ClassID
	from  state
}

func compareExits(a, b exit) int {
	return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(a.to, b.to))
}

func (v *verifier) quotient(row Quotient) error {
	if err := v.checkLemmas(); err != nil {
		return err
	}
	held := v.held
	space, err := v.explore(row.Folds, len(v.classes))
	if err != nil {
		return err
	}
	classes := v.classes[:space.size()]
	v.classes = v.classes[space.size():]
	if slices.Min(classes) < 1 || int64(slices.Max(classes)) > int64(len(classes)) {
		return fmt.Errorf("the classes of %d markings must be numbered from 1 to at most that", len(classes))
	}
	// Where each claim's sides fall together there is nothing left to prove, so the automaton can be empty.
	settled := !slices.ContainsFunc(space.roots, func(r [2]state) bool { return classes[r[Left]] != classes[r[Right]] })
	var transitions []petri.TransitionInfo
	token := func(c ClassID) petri.Multiset { return petri.Multiset{{Place: petri.Place(c - 1), Count: 1}} }
	err = v.checkStable(space, classes, func(from ClassID, label petri.Label, to ClassID) {
		if !settled {
			id := fmt.Sprintf("c%d %s c%d", from, label, to)
			held += sizeOf(4) + Bytes(len(id))
			v.hold(sizeOf(4) + Bytes(len(id)))
			transitions = append(transitions, petri.TransitionInfo{ID: id, Label: label, Pre: token(from), Post: token(to)})
		}
	})
	v.restore(held)
	var places []petri.PlaceInfo
	clear(v.sides)
	if !settled {
		for c := range slices.Max(classes) {
			v.hold(2 * termBytes)
			places = append(places, petri.PlaceInfo{ID: fmt.Sprint("c", c+1)})
		}
		for i, r := range space.roots {
			v.sides[i] = pair{token(classes[r[Left]]), token(classes[r[Right]])}
		}
	}
	v.become(places, transitions)
	v.beside = nil
	v.lemmas = nil // they were about the net before
	return err
}

// checkStable reports each transition of the automaton once it has found it stable.
func (v *verifier) checkStable(space *space, classes []ClassID, found func(ClassID, petri.Label, ClassID)) error {
	const bytesPerState, bytesPerMove = 80, 16
	v.hold(bytesPerState*Bytes(len(classes)) + bytesPerMove*Bytes(space.moves))
	inert := func(from state, m move) bool { return v.weak && m.label == silent && classes[m.to] == classes[from] }
	members := make([][]state, slices.Max(classes)+1)
	inertInto := make([][]state, len(classes))
	for s := range state(len(classes)) {
		members[classes[s]] = append(members[classes[s]], s)
		for _, m := range space.from[s] {
			if inert(s, m) {
				inertInto[m.to] = append(inertInto[m.to], s)
			}
		}
		v.tick(1 + len(space.from[s]))
	}
	var exits []exit
	var able []state // the members that can take the exit at hand
	listed := make([]bool, len(classes))
	list := func(s state) {
		v.tick(1)
		if !listed[s] {
			listed[s] = true
			able = append(able, s)
		}
	}
	for class, states := range members {
		exits = exits[:0]
		for _, s := range states {
			for _, m := range space.from[s] {
				if !inert(s, m) {
					exits = append(exits, exit{m.label, classes[m.to], s})
				}
			}
		}
		slices.SortFunc(exits, compareExits)
		for i, e := range exits {
			list(e.from)
			if i+1 < len(exits) && compareExits(e, exits[i+1]) == 0 {
				continue
			}
			for j := 0; j < len(able); j++ {
				for _, before := range inertInto[able[j]] {
					list(before)
				}
			}
			if len(able) < len(states) {
				return fmt.Errorf("only some markings of class %d can do %.80q into class %d", class, space.labels[e.label], e.to)
			}
			for _, s := range able {
				listed[s] = false
			}
			able = able[:0]
			found(ClassID(class), space.labels[e.label], e.to)
		}
	}
	return nil
}
