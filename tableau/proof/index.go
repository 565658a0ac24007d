package proof

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// pair is two multisets, indexed by [Side].
type pair [2]petri.Multiset

// index resolves a certificate's ids, and finds the transitions around a place.
type index struct {
	net               *petri.Net
	places            map[string]petri.Place
	transitions       map[string]petri.Transition
	consumers         [][]petri.Transition // by place
	producers         [][]petri.Transition // by place
	watchers          [][]petri.Transition // each consumer once, under its least used input place
	sources           []petri.Transition   // those with an empty preset
	communicationFree bool
}

func newIndex(net *petri.Net) *index {
	x := &index{
		net:               net,
		places:            make(map[string]petri.Place, len(net.Places)),
		transitions:       make(map[string]petri.Transition, len(net.Transitions)),
		consumers:         make([][]petri.Transition, len(net.Places)),
		producers:         make([][]petri.Transition, len(net.Places)),
		watchers:          make([][]petri.Transition, len(net.Places)),
		communicationFree: net.CommunicationFree(),
	}
	for p, info := range net.Places {
		x.places[info.ID] = petri.Place(p)
	}
	for t, info := range net.Transitions {
		x.transitions[info.ID] = petri.Transition(t)
		for _, term := range info.Pre {
			x.consumers[term.Place] = append(x.consumers[term.Place], petri.Transition(t))
		}
		for _, term := range info.Post {
			x.producers[term.Place] = append(x.producers[term.Place], petri.Transition(t))
		}
	}
	for t, info := range net.Transitions {
		if len(info.Pre) == 0 {
			x.sources = append(x.sources, petri.Transition(t))
			continue
		}
		p := slices.MinFunc(info.Pre, func(a, b petri.Term) int {
			return cmp.Compare(len(x.consumers[a.Place]), len(x.consumers[b.Place]))
		}).Place
		x.watchers[p] = append(x.watchers[p], petri.Transition(t))
	}
	return x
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
		scan(v.watchers[term.Place])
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
