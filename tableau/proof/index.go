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

// index resolves a certificate's ids, and finds the transitions around a place.
type index struct {
	net               *petri.Net
	places            map[string]petri.Place
	transitions       map[string]petri.Transition
	consumers         [][]petri.Transition        // by place
	producers         func() [][]petri.Transition // by place; built on first use, as most proofs need neither
	watchers          func() [][]petri.Transition // each consumer once, under its least used input place
	sources           []petri.Transition          // those with an empty preset
	communicationFree bool
}

func newIndex(net *petri.Net) *index {
	x := &index{
		net:               net,
		places:            make(map[string]petri.Place, len(net.Places)),
		transitions:       make(map[string]petri.Transition, len(net.Transitions)),
		communicationFree: net.CommunicationFree(),
	}
	for p, info := range net.Places {
		x.places[info.ID] = petri.Place(p)
	}
	for t, info := range net.Transitions {
		x.transitions[info.ID] = petri.Transition(t)
		if len(info.Pre) == 0 {
			x.sources = append(x.sources, petri.Transition(t))
		}
	}
	x.consumers = byPlace(net, func(t *petri.TransitionInfo) petri.Multiset { return t.Pre })
	x.producers = sync.OnceValue(func() [][]petri.Transition {
		return byPlace(net, func(t *petri.TransitionInfo) petri.Multiset { return t.Post })
	})
	x.watchers = sync.OnceValue(func() [][]petri.Transition { return byPlace(net, x.rarestInput) })
	return x
}

func (x *index) rarestInput(t *petri.TransitionInfo) (rarest petri.Multiset) {
	for i, in := range t.Pre {
		if i == 0 || len(x.consumers[in.Place]) < len(x.consumers[rarest[0].Place]) {
			rarest = t.Pre[i : i+1]
		}
	}
	return rarest
}

// byPlace lists each transition under some of its places.
func byPlace(net *petri.Net, places func(*petri.TransitionInfo) petri.Multiset) [][]petri.Transition {
	const usual = 4 // most lists fit in this much of one shared array
	lists, room := make([][]petri.Transition, len(net.Places)), make([]petri.Transition, usual*len(net.Places))
	for p := range lists {
		lists[p] = room[usual*p : usual*p : usual*(p+1)]
	}
	for t := range net.Transitions {
		for _, term := range places(&net.Transitions[t]) {
			lists[term.Place] = append(lists[term.Place], petri.Transition(t))
		}
	}
	return lists
}

func (x *index) info(t petri.Transition) *petri.TransitionInfo { return &x.net.Transitions[t] }

// enabled lists the transitions that m enables, among those with a wanted label.
func (v *verifier) enabled(m petri.Multiset, wanted labelSet) ([]petri.Transition, error) {
	var found []petri.Transition
	scanned := 1
	scan := func(candidates []petri.Transition) {
		scanned += len(candidates)
		for _, t := range candidates {
			if info := v.info(t); wanted.has(info.Label) && m.Covers(info.Pre) {
				found = append(found, t)
			}
		}
	}
	scan(v.sources)
	for _, term := range m {
		scan(v.watchers()[term.Place])
	}
	return found, v.tick(scanned)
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
	t, ok := x.transitions[id]
	if !ok {
		return 0, fmt.Errorf("the net has no transition %.80q", id)
	}
	return t, nil
}

func (x *index) multiset(tokens Tokens) (petri.Multiset, error) {
	terms := make([]petri.Term, 0, len(tokens))
	for id, count := range tokens {
		if p, ok := x.places[id]; ok {
			terms = append(terms, petri.Term{Place: p, Count: count})
		}
	}
	if len(terms) < len(tokens) {
		ids := slices.Sorted(maps.Keys(tokens))
		missing := slices.IndexFunc(ids, func(id string) bool { _, ok := x.places[id]; return !ok })
		return nil, fmt.Errorf("the net has no place %.80q", ids[missing])
	}
	return petri.NewMultiset(terms...)
}

func (x *index) pair(left, right Tokens) (sides pair, err error) {
	if sides[Left], err = x.multiset(left); err == nil {
		sides[Right], err = x.multiset(right)
	}
	return sides, err
}
