package proof

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/resbisim/resbisim/tableau/petri"
)

// pair is two multisets, indexed by [Side].
type pair [2]petri.Multiset

// index is a net's tables as one check sees them: it resolves a certificate's ids, and finds the
// transitions around a place.
type index struct {
	*meter
	*Prepared
	places      func() map[string]petri.Place
	transitions func() map[string]petri.Transition
	consumers   func() [][]petri.Transition
	producers   func() [][]petri.Transition
	watchers    func() [][]petri.Transition
	labelled    func() map[petri.Label][]petri.Transition
	terms       petri.Multiset // room for the multisets of the next net
}

func newIndex(m *meter, p *Prepared) *index {
	m.tick(len(p.net.Transitions) + p.arcs)
	return &index{
		meter: m, Prepared: p,
		places:      paid(m, sizeOf(len(p.net.Places)), p.placeIDs),
		transitions: paid(m, sizeOf(len(p.net.Transitions)), p.transitionIDs),
		consumers:   paid(m, p.listBytes(), p.byInput),
		producers:   paid(m, p.listBytes(), p.byOutput),
		watchers:    paid(m, p.listBytes(), p.byRarestInput),
		labelled:    paid(m, sizeOf(len(p.net.Transitions)), p.byLabel),
	}
}

// paid charges for a table before its first use.
func paid[Table any](m *meter, bytes Bytes, table func() Table) func() Table {
	return sync.OnceValue(func() Table {
		m.hold(bytes)
		return table()
	})
}

// info is the one way to a transition, so that every loop over its arcs or its text is paid for here.
func (x *index) info(t petri.Transition) *petri.TransitionInfo {
	info := &x.net.Transitions[t]
	x.tick(1 + len(info.Pre) + len(info.Post) + (len(info.ID)+len(info.Label))/textPerTick)
	return info
}

// enabled lists the transitions that m enables, among those with a wanted label.
func (x *index) enabled(m petri.Multiset, wanted labelSet) []petri.Transition {
	const usual = 8
	found := make([]petri.Transition, 0, usual)
	scan := func(candidates []petri.Transition) {
		x.tick(1)
		for _, t := range candidates {
			info := x.info(t)
			if wanted.has(info.Label) && m.Covers(info.Pre) {
				found = append(found, t)
			}
		}
	}
	scan(x.sources)
	watchers := x.watchers()
	for _, term := range m {
		scan(watchers[term.Place])
	}
	return found
}

// fire returns the result of an enabled transition.
func (x *index) fire(t petri.Transition, m petri.Multiset) petri.Multiset {
	return x.fireInto(nil, t, m)
}

// fireInto builds that result in the room of an earlier one, since exploring fires millions of times.
func (x *index) fireInto(room petri.Multiset, t petri.Transition, m petri.Multiset) petri.Multiset {
	x.tick(len(m))
	pre, post := x.info(t).Pre, x.info(t).Post
	result := slices.Grow(room[:0], len(m)+len(post))
	for _, term := range m {
		for len(post) > 0 && post[0].Place < term.Place {
			result, post = append(result, post[0]), post[1:]
		}
		if len(pre) > 0 && pre[0].Place == term.Place {
			term.Count, pre = term.Count-pre[0].Count, pre[1:]
		}
		if len(post) > 0 && post[0].Place == term.Place {
			term.Count, post = term.Count+post[0].Count, post[1:]
		}
		if term.Count < 0 { // the sum of two counts has wrapped around
			panic(unfinished{petri.ErrOverflow})
		}
		if term.Count > 0 {
			result = append(result, term)
		}
	}
	return append(result, post...)
}

// effect returns how a firing of t changes the count on p.
func (x *index) effect(t petri.Transition, p petri.Place) petri.Count {
	info := x.info(t)
	return info.Post.Count(p) - info.Pre.Count(p)
}

// labelSet is sorted. The empty one stands for all labels.
type labelSet []petri.Label

func newLabelSet(labels []petri.Label) labelSet { return slices.Sorted(slices.Values(labels)) }

func (s labelSet) has(label petri.Label) bool {
	if len(s) <= 1 {
		return len(s) == 0 || s[0] == label
	}
	_, found := slices.BinarySearch(s, label)
	return found
}

func (x *index) transition(id string) (petri.Transition, error) {
	t, ok := x.transitions()[id]
	if !ok {
		return 0, fmt.Errorf("the net has no transition %.80q", id)
	}
	return t, nil
}

func (x *index) place(id string) (petri.Place, error) {
	p, ok := x.places()[id]
	if !ok {
		return 0, fmt.Errorf("the net has no place %.80q", id)
	}
	return p, nil
}

func (x *index) multiset(tokens Tokens) (petri.Multiset, error) {
	x.hold(termBytes * Bytes(len(tokens)))
	terms := make([]petri.Term, 0, len(tokens))
	for id, count := range tokens {
		p, err := x.place(id)
		if err != nil {
			return nil, x.firstMissing(tokens)
		}
		terms = append(terms, petri.Term{Place: p, Count: count})
	}
	return petri.NewMultiset(terms...)
}

// firstMissing goes in order of id, so that the message does not depend on the order of a map.
func (x *index) firstMissing(tokens Tokens) (err error) {
	for _, id := range slices.Sorted(maps.Keys(tokens)) {
		if _, err = x.place(id); err != nil {
			break
		}
	}
	return err
}

func (x *index) pair(left, right Tokens) (sides pair, err error) {
	sides[Left], err = x.multiset(left)
	if err == nil {
		sides[Right], err = x.multiset(right)
	}
	return sides, err
}
