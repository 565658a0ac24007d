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

// index resolves a certificate's ids, and finds the transitions around a place. Each table is built
// on first use, as most proofs need only some.
type index struct {
	*meter
	net         *petri.Net
	places      func() map[string]petri.Place
	transitions func() map[string]petri.Transition
	consumers   func() [][]petri.Transition // by place
	producers   func() [][]petri.Transition // by place
	watchers    func() [][]petri.Transition // each consumer once, under its least used input place
	labelled    func() map[petri.Label][]petri.Transition
	sources     []petri.Transition // those with an empty preset
}

func newIndex(m *meter, net *petri.Net) *index {
	x := &index{meter: m, net: net}
	x.places = sync.OnceValue(func() map[string]petri.Place {
		return byID[petri.Place](m, len(net.Places), func(p int) string { return net.Places[p].ID })
	})
	x.transitions = sync.OnceValue(func() map[string]petri.Transition {
		return byID[petri.Transition](m, len(net.Transitions), func(t int) string { return net.Transitions[t].ID })
	})
	x.consumers = x.byPlace(func(t *petri.TransitionInfo) petri.Multiset { return t.Pre })
	x.producers = x.byPlace(func(t *petri.TransitionInfo) petri.Multiset { return t.Post })
	x.watchers = x.byPlace(x.rarestInput)
	x.labelled = sync.OnceValue(x.byLabel)
	for t := range net.Transitions {
		if len(net.Transitions[t].Pre) == 0 {
			x.sources = append(x.sources, petri.Transition(t))
		}
	}
	m.tick(len(net.Transitions))
	return x
}

// info is the one way to a transition, so that every loop over arcs is paid for here.
func (x *index) info(t petri.Transition) *petri.TransitionInfo {
	info := &x.net.Transitions[t]
	x.tick(1 + len(info.Pre) + len(info.Post))
	return info
}

func byID[Node ~int32](m *meter, count int, id func(int) string) map[string]Node {
	m.hold(sizeOf(count))
	nodes := make(map[string]Node, count)
	for i := range count {
		nodes[id(i)] = Node(i)
	}
	return nodes
}

// byPlace lists each transition under some of its places.
func (x *index) byPlace(places func(*petri.TransitionInfo) petri.Multiset) func() [][]petri.Transition {
	return sync.OnceValue(func() [][]petri.Transition {
		const (
			usual    = 4 // most lists fit in this much of one shared array
			arcBytes = 8
		)
		x.hold(sizeOf(len(x.net.Places)))
		lists := make([][]petri.Transition, len(x.net.Places))
		room := make([]petri.Transition, usual*len(lists))
		for p := range lists {
			lists[p] = room[usual*p : usual*p : usual*(p+1)]
		}
		for t := range petri.Transition(len(x.net.Transitions)) {
			terms := places(x.info(t))
			x.hold(arcBytes * Bytes(len(terms)))
			for _, term := range terms {
				lists[term.Place] = append(lists[term.Place], t)
			}
		}
		return lists
	})
}

func (x *index) byLabel() map[petri.Label][]petri.Transition {
	x.hold(sizeOf(len(x.net.Transitions)))
	lists := map[petri.Label][]petri.Transition{}
	for t := range petri.Transition(len(x.net.Transitions)) {
		label := x.info(t).Label
		lists[label] = append(lists[label], t)
	}
	return lists
}

func (x *index) rarestInput(t *petri.TransitionInfo) (rarest petri.Multiset) {
	consumers := x.consumers()
	for i, in := range t.Pre {
		if i == 0 || len(consumers[in.Place]) < len(consumers[rarest[0].Place]) {
			rarest = t.Pre[i : i+1]
		}
	}
	return rarest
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
