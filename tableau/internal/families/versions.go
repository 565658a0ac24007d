package families

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Silent is a random net like [Small]'s, in which about half the transitions are silent. So it may have
// silent cycles and silent pumps. Its initial marking is the left resource.
func Silent(r *rand.Rand, size int, near bool) Case {
	c := Small(r, size, near)
	for t := range c.Net.Transitions {
		if r.IntN(2) == 0 {
			c.Net.Transitions[t].Label = petri.Tau
		}
	}
	c.Net.Initial = c.Left
	return c
}

// Bounded is a random net in which no firing adds to the number of tokens.
func Bounded(r *rand.Rand, size int, labels ...petri.Label) *petri.Net {
	net := &petri.Net{}
	for p := range size {
		net.Places = append(net.Places, petri.PlaceInfo{ID: name("p", p)})
	}
	for t := range size + r.IntN(size+1) {
		inputs := 1 + r.IntN(4)/3
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: name("t", t), Label: labels[r.IntN(len(labels))],
			Pre: Tokens(r, net, inputs), Post: Tokens(r, net, inputs-r.IntN(6)/5),
		})
	}
	net.Initial = Tokens(r, net, 1+r.IntN(3))
	return net
}

// Tokens is that many tokens on random places.
func Tokens(r *rand.Rand, net *petri.Net, count int) (m petri.Multiset) {
	for range count {
		m = sum(m, petri.Multiset{{Place: petri.Place(r.IntN(len(net.Places))), Count: 1}})
	}
	return m
}

func sum(terms ...petri.Multiset) petri.Multiset {
	m, _ := petri.NewMultiset(slices.Concat(terms...)...) // the counts are small
	return m
}

// Change makes another version of a net. All but [Edited] keep its behaviour, [Padded] only weakly.
type Change func(*rand.Rand, *petri.Net) *petri.Net

func clone(net *petri.Net) *petri.Net {
	return &petri.Net{
		Places: slices.Clone(net.Places), Transitions: slices.Clone(net.Transitions), Initial: net.Initial,
	}
}

// withPlace returns a copy of a net with one more place, and a token on that.
func withPlace(net *petri.Net) (*petri.Net, petri.Multiset) {
	net = clone(net)
	net.Places = append(net.Places, petri.PlaceInfo{ID: name("new", len(net.Places))})
	return net, petri.Multiset{{Place: petri.Place(len(net.Places) - 1), Count: 1}}
}

func addTransition(net *petri.Net, label petri.Label, pre, post petri.Multiset) {
	t := petri.TransitionInfo{ID: name("new", len(net.Transitions)), Label: label, Pre: pre, Post: post}
	net.Transitions = append(net.Transitions, t)
}

// Shuffled renames and reorders the places and the transitions.
func Shuffled(r *rand.Rand, net *petri.Net) *petri.Net {
	net = clone(net)
	order := r.Perm(len(net.Places))
	moved := func(m petri.Multiset) petri.Multiset {
		m = slices.Clone(m)
		for i := range m {
			m[i].Place = petri.Place(order[m[i].Place])
		}
		return sum(m)
	}
	for p := range net.Places {
		net.Places[p] = petri.PlaceInfo{ID: name("p", p)}
	}
	r.Shuffle(len(net.Transitions), func(i, j int) {
		net.Transitions[i], net.Transitions[j] = net.Transitions[j], net.Transitions[i]
	})
	for i, t := range net.Transitions {
		net.Transitions[i] = petri.TransitionInfo{
			ID: name("t", i), Label: t.Label, Pre: moved(t.Pre), Post: moved(t.Post),
		}
	}
	net.Initial = moved(net.Initial)
	return net
}

// Twinned adds a place whose tokens serve wherever those of another do, and sends some tokens there.
func Twinned(r *rand.Rand, net *petri.Net) *petri.Net {
	p := Tokens(r, net, 1)
	twinned, twin := withPlace(net)
	for i, t := range net.Transitions {
		if t.Post.Covers(p) && r.IntN(2) == 0 {
			twinned.Transitions[i].Post = sum(t.Post.Sub(p), twin)
		}
		for pre := t.Pre; pre.Covers(p); {
			pre = sum(pre.Sub(p), twin)
			addTransition(twinned, t.Label, pre, t.Post)
		}
	}
	return twinned
}

// WithRedundantPlace adds a place that always has as many tokens as two others together.
func WithRedundantPlace(r *rand.Rand, net *petri.Net) *petri.Net {
	weights := Tokens(r, net, 2)
	net, z := withPlace(net)
	extended := func(m petri.Multiset) petri.Multiset {
		total := petri.Term{Place: z[0].Place}
		for _, y := range weights {
			total.Count += y.Count * m.Count(y.Place)
		}
		return sum(m, petri.Multiset{total})
	}
	for i, t := range net.Transitions {
		net.Transitions[i].Pre, net.Transitions[i].Post = extended(t.Pre), extended(t.Post)
	}
	net.Initial = extended(net.Initial)
	return net
}

// Padded delays the outputs of a transition by a silent step.
func Padded(r *rand.Rand, net *petri.Net) *petri.Net {
	net, between := withPlace(net)
	t := r.IntN(len(net.Transitions))
	addTransition(net, petri.Tau, between, net.Transitions[t].Post)
	net.Transitions[t].Post = between
	return net
}

// Edited moves one output of a transition, which may or may not show.
func Edited(r *rand.Rand, net *petri.Net) *petri.Net {
	net = clone(net)
	t := &net.Transitions[r.IntN(len(net.Transitions))]
	if len(t.Post) > 0 {
		t.Post = t.Post.Sub(petri.Multiset{{Place: t.Post[r.IntN(len(t.Post))].Place, Count: 1}})
	}
	t.Post = sum(t.Post, Tokens(r, net, 1))
	return net
}

// Versions is a small bounded net and another after a few random changes.
func Versions(r *rand.Rand, labels ...petri.Label) (first, second *petri.Net) {
	first = Bounded(r, 2+r.IntN(3), labels...)
	second = first
	changes := []Change{Twinned, WithRedundantPlace, Edited, Edited}
	if slices.Contains(labels, petri.Tau) {
		changes = append(changes, Padded)
	}
	for range r.IntN(3) {
		second = changes[r.IntN(len(changes))](r, second)
	}
	return first, Shuffled(r, second)
}

// Counters is four counters that take that many values each, in two ways: as tokens, and with a place
// for each value. No matching of places helps, so both nets must be explored.
func Counters(values int) (tokens, oneHot *petri.Net) {
	var a, b builder
	start := [2]bag{{}, {}}
	for i := range 4 {
		used, free, up, down := name("used", i), name("free", i), name("up", i), name("down", i)
		a.places = append(a.places, used, free)
		a.add(up, bagOf(free), bagOf(used))
		a.add(down, bagOf(used), bagOf(free))
		is := used + "is"
		b.declare(is, 0, values-1)
		for v := 1; v < values; v++ {
			b.add(up, bagOf(name(is, v-1)), bagOf(name(is, v)))
			b.add(down, bagOf(name(is, v)), bagOf(name(is, v-1)))
		}
		start[0][free], start[1][name(is, 0)] = petri.Count(values-1), 1
	}
	tokens, ofTokens := a.build()
	oneHot, ofOneHot := b.build()
	tokens.Initial, oneHot.Initial = ofTokens(start[0]), ofOneHot(start[1])
	return tokens, oneHot
}

// StateSpace is the reachability graph of a bounded net, as a net with one token.
func StateSpace(net *petri.Net) *petri.Net {
	automaton := &petri.Net{}
	var markings []petri.Multiset
	tokens := map[string]petri.Multiset{}
	tokenFor := func(m petri.Multiset) petri.Multiset {
		key := fmt.Sprint(m)
		if tokens[key] == nil {
			tokens[key] = petri.Multiset{{Place: petri.Place(len(markings)), Count: 1}}
			automaton.Places = append(automaton.Places, petri.PlaceInfo{ID: name("s", len(markings))})
			markings = append(markings, m)
		}
		return tokens[key]
	}
	automaton.Initial = tokenFor(net.Initial)
	for i := 0; i < len(markings); i++ {
		for _, t := range net.Transitions {
			next, err := t.Fire(markings[i])
			if err == nil {
				addTransition(automaton, t.Label, tokenFor(markings[i]), tokenFor(next))
			}
		}
	}
	return automaton
}
