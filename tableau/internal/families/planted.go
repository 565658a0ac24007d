package families

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// plain is a transition of the net into which equivalences are planted.
type plain struct {
	label     string
	pre, post []string
}

// synchronising declares size places, and returns twice as many transitions with one or two inputs.
func synchronising(r *rand.Rand, b *builder, size int) []plain {
	b.declare("p", 0, max(size, 2)-1)
	labels := 2 + r.IntN(1+[]int{min(size/4, 6), size * 2 / 5}[r.IntN(2)]) // a few, or many
	transitions := make([]plain, 2*len(b.places))
	for i := range transitions {
		pre := slices.Compact(append([]string{b.places[i%len(b.places)]}, pick(r, b.places, r.IntN(2))...))
		transitions[i] = plain{name("a", r.IntN(labels)), pre, pick(r, b.places, r.IntN(3))}
	}
	return transitions
}

// edit gives one transition an extra output.
func (b *builder) edit(r *rand.Rand) {
	t := &b.moves[r.IntN(len(b.moves))]
	t.post = t.post.plus(bagOf(pick(r, b.places, 1)...))
}

// Twins is a random net in which every place has a twin that can stand in for it.
func Twins(r *rand.Rand, size int, yes bool) Case {
	var b builder
	transitions := synchronising(r, &b, size)
	twinned := func(places []string, which int) bag {
		tokens := bag{}
		for i, p := range places {
			tokens[p+strings.Repeat("_", which>>i&1)]++ // bit i chooses the twin
		}
		return tokens
	}
	for _, t := range transitions {
		for which := range 1 << len(t.pre) {
			b.add(t.label, twinned(t.pre, which), twinned(t.post, r.Int()))
		}
	}
	asked := pick(r, b.places, 3)
	for _, p := range b.places {
		b.places = append(b.places, p+"_")
	}
	if !yes {
		b.edit(r)
	}
	return b.ask(r, twinned(asked, 0), twinned(asked, -1), nearMiss(yes))
}

// Bundles is a random net with further places that are each worth two of the others.
func Bundles(r *rand.Rand, size int, yes bool) Case {
	var b builder
	transitions := synchronising(r, &b, size)
	worth, holders := map[string]bag{}, map[string][]string{}
	for _, p := range b.places {
		worth[p], holders[p] = bagOf(p), []string{p}
	}
	bundles := max(2, size/2)
	for i := range bundles {
		parts := pick(r, b.places, 2)
		worth[name("b", i)] = bagOf(parts...)
		for _, p := range slices.Compact(parts) {
			holders[p] = append(holders[p], name("b", i))
		}
	}
	b.declare("b", 0, bundles-1)
	for _, t := range transitions {
		// Each input comes from what is already opened, or else from any place that holds it.
		var spend func(owed []string, pre, change bag)
		spend = func(owed []string, pre, change bag) {
			switch {
			case len(owed) == 0:
				b.add(t.label, pre, change.plus(bagOf(t.post...)))
			case change[owed[0]] > 0:
				spend(owed[1:], pre, change.plus(bag{owed[0]: -1}))
			default:
				for _, p := range holders[owed[0]] {
					spend(owed, pre.plus(bagOf(p)), change.plus(worth[p]))
				}
			}
		}
		spend(t.pre, bag{}, bag{})
	}
	if !yes {
		b.edit(r)
	}
	return b.ask(r, bagOf("b0", "b1"), worth["b0"].plus(worth["b1"]), nearMiss(yes))
}

// Small is a random net with size places. It may have empty presets, weights and loops, and its
// resources may be empty. With near, the right resource is a small change to the left.
func Small(r *rand.Rand, size int, near bool) Case {
	var b builder
	b.declare("p", 0, size-1)
	tokens := func(most int) bag { return bagOf(pick(r, b.places, r.IntN(most+1))...) }
	labels, inputs := 1+r.IntN(3), r.IntN(3)
	for range 1 + r.IntN(2*size) {
		pre, post := tokens(inputs).plus(bagOf(pick(r, b.places, 1)...)), tokens(2)
		switch r.IntN(16) {
		case 0:
			pre = nil
		case 1, 2:
			post = post.plus(pre)
		}
		b.add(name("a", r.IntN(labels)), pre, post)
	}
	left, right := tokens(3), tokens(3)
	if near {
		shared := tokens(2).plus(bag{pick(r, b.places, 1)[0]: petri.Count(r.IntN(4))})
		left, right = shared.plus(tokens(1)), shared.plus(bagOf(pick(r, b.places, 1)...))
	}
	return b.ask(r, left, right, proof.Unknown)
}

// Tangle is a random net with size places, in which every token can fire alone and tokens tend to
// multiply. With one label, or else two, its pairs often agree for many firings.
func Tangle(r *rand.Rand, size int, oneLabel bool) Case {
	var b builder
	b.declare("p", 0, size-1)
	tokens := func(least, most int) bag { return bagOf(pick(r, b.places, least+r.IntN(most-least+1))...) }
	labels := []string{"a", "b"}
	if oneLabel {
		labels = labels[:1]
	}
	for _, p := range b.places {
		b.add(pick(r, labels, 1)[0], bagOf(p), tokens(0, 3))
	}
	for range 1 + r.IntN(5) {
		b.add(pick(r, labels, 1)[0], tokens(1, 3), tokens(0, 3))
	}
	return b.ask(r, tokens(1, 4), tokens(1, 4), proof.Unknown)
}
