package aut

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// spareStates is how many more states a header may claim than the edges could name, and still get a
// place for each. Without a bound, a file of one line could take gigabytes.
const spareStates = 1000

// The memory of a node with its id, and of a place with its token.
const (
	idBytes         = len("s2147483647")
	placeBytes      = int(unsafe.Sizeof(petri.PlaceInfo{})+unsafe.Sizeof(petri.Term{})) + idBytes
	transitionBytes = int(unsafe.Sizeof(petri.TransitionInfo{})) + idBytes
)

// build makes the net in a few allocations. It does without the draft's arcs, which would take several
// times the memory and the time.
func (r *reader) build(headerAt int) {
	places, named := int(r.states), []state(nil)
	if places > 2*len(r.edges)+spareStates {
		r.Warn(headerAt, "most of the header's %d states have no edge, and those are left out", r.states)
		named = r.renumber()
		places = len(named)
	}
	if places > r.MaxPlaces {
		r.Fail(headerAt, "the net is %w of %d places", draft.ErrLimit, r.MaxPlaces)
	}
	if !r.OK() || !r.Hold(places*placeBytes+len(r.edges)*transitionBytes) {
		return
	}
	ids := newIDs(places+len(r.edges), max(int(r.states), len(r.edges)))
	tokens := make(petri.Multiset, places)
	r.Places = draft.Slab[petri.PlaceInfo](places)
	for p := 0; p < places && r.OK(); p++ {
		number := p
		if named != nil {
			number = int(named[p])
		}
		r.Places[p].ID = ids.next('s', number)
		tokens[p] = petri.Term{Place: petri.Place(p), Count: 1}
	}
	// All the edges at a state share its token. The capacity keeps an append from reaching the next.
	token := func(s state) petri.Multiset { return tokens[s : s+1 : s+1] }
	r.Initial = token(r.first)
	r.Transitions = draft.Slab[petri.TransitionInfo](len(r.edges))
	for i := 0; i < len(r.edges) && r.OK(); i++ {
		e, t := r.edges[i], &r.Transitions[i]
		t.ID, t.Label = ids.next('t', i+1), r.labels[e.label]
		t.Pre, t.Post = token(e.from), token(e.to)
		if t.Label == petri.Tau {
			t.Name = t.ID // which tells a silent transition from one that is called tau
		}
	}
}

// renumber returns the states that the file names, in order, and replaces each by its index there.
func (r *reader) renumber() []state {
	named := draft.Append(r.Draft, nil, r.first)
	for _, e := range r.edges {
		named = draft.Append(r.Draft, named, e.from)
		named = draft.Append(r.Draft, named, e.to)
	}
	slices.Sort(named)
	named = slices.Compact(named)
	index := func(s state) state {
		i, _ := slices.BinarySearch(named, s)
		return state(i)
	}
	r.first = index(r.first)
	for i := 0; i < len(r.edges) && r.OK(); i++ {
		e := &r.edges[i]
		e.from, e.to = index(e.from), index(e.to)
	}
	return named
}

// idSlab holds the text of many ids in one allocation.
type idSlab struct{ strings.Builder }

func newIDs(count, largest int) *idSlab {
	slab := new(idSlab)
	slab.Grow(count * (1 + len(strconv.Itoa(largest))))
	return slab
}

func (s *idSlab) next(prefix byte, number int) string {
	start := s.Len()
	id := [idBytes]byte{prefix}
	s.Write(strconv.AppendInt(id[:1], int64(number), 10))
	return s.String()[start:]
}
