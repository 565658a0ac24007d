// Package families generates the synthetic nets that the tests and benchmarks ask about, at any size
// and from any seed.
package families

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Case is a question about a net.
type Case struct {
	Net         *petri.Net
	Left, Right petri.Multiset
	Known       proof.Verdict // from the construction; unknown if it gives none
}

// Family makes a case of a size. A family with a choice of answers aims for the one wanted: it then
// makes a near miss of its yes, which may turn out to be harmless.
type Family struct {
	Name  string
	Sizes []int // a spread from easy to hard
	Make  func(r *rand.Rand, size int, yes bool) Case
}

// All lists the families.
var All = []Family{
	{"ring", []int{13, 100, 2000}, Ring},
	{"coins", []int{8, 20, 32, 100}, Coins},
	{"countdown", []int{8, 40, 200}, Countdown},
	{"doubling", []int{6, 16, 40}, Doubling},
	{"automata", []int{20, 100, 1000, 4000}, Automata},
	{"qbf", []int{6, 12, 16, 20, 26}, QBF},
	{"twins", []int{8, 20, 100, 1000}, Twins},
	{"bundles", []int{8, 20, 100}, Bundles},
	{"philosophers", []int{3, 5, 10}, Philosophers},
	{"trains", []int{4, 6, 9, 12}, Trains},
	{"pipeline", []int{4, 10, 30}, Pipeline},
	{"observed", []int{4, 6, 20, 50}, Observed},
	{"tangle", []int{3, 4, 5, 6}, Tangle},
	{"small", []int{3, 4, 5, 6}, Small},
}

// Rand returns the random source for a seed.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// bag is a multiset by place name.
type bag map[string]petri.Count

func bagOf(places ...string) bag {
	b := bag{}
	for _, p := range places {
		b[p]++
	}
	return b
}

func name(prefix string, i int) string { return fmt.Sprint(prefix, i) }

type move struct {
	label     string
	pre, post bag
}

type builder struct {
	places []string
	moves  []move
}

func (b *builder) declare(prefix string, from, to int) {
	for i := from; i <= to; i++ {
		b.places = append(b.places, name(prefix, i))
	}
}

func (b *builder) add(label string, pre, post bag) { b.moves = append(b.moves, move{label, pre, post}) }

// ask shuffles the places and transitions, so that no search can gain from the order of construction.
func (b *builder) ask(r *rand.Rand, left, right bag, known proof.Verdict) Case {
	r.Shuffle(len(b.places), func(i, j int) { b.places[i], b.places[j] = b.places[j], b.places[i] })
	r.Shuffle(len(b.moves), func(i, j int) { b.moves[i], b.moves[j] = b.moves[j], b.moves[i] })
	net, multiset := b.build()
	return Case{net, multiset(left), multiset(right), known}
}

func (b *builder) build() (*petri.Net, func(bag) petri.Multiset) {
	net, index := &petri.Net{}, map[string]petri.Place{}
	for i, id := range b.places {
		index[id], net.Places = petri.Place(i), append(net.Places, petri.PlaceInfo{ID: id})
	}
	multiset := func(tokens bag) petri.Multiset {
		var terms []petri.Term
		for id, count := range tokens {
			terms = append(terms, petri.Term{Place: index[id], Count: count})
		}
		m, err := petri.NewMultiset(terms...)
		if err != nil {
			panic(err)
		}
		return m
	}
	for i, t := range b.moves {
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: name("t", i+1), Label: petri.Label(t.label), Pre: multiset(t.pre), Post: multiset(t.post),
		})
	}
	return net, multiset
}

// Sketch builds a net from its places and from transitions such as "b: 2*ten + shop -> bought". It
// panics on a mistake, since it serves fixtures.
func Sketch(places string, transitions ...string) *petri.Net {
	net, _ := (&builder{places: strings.Fields(places)}).build()
	for i, text := range transitions {
		label, arcs, _ := strings.Cut(text, ":")
		pre, post, _ := strings.Cut(arcs, "->")
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: name("t", i+1), Label: petri.Label(label), Pre: Resource(net, pre), Post: Resource(net, post),
		})
	}
	return net
}

// Resource parses a fixture's resource.
func Resource(net *petri.Net, text string) petri.Multiset {
	m, err := petri.NewNames(net).Parse(text)
	if err != nil {
		panic(err)
	}
	return m
}

func verdict(yes bool) proof.Verdict {
	if yes {
		return proof.Equivalent
	}
	return proof.NotEquivalent
}

// nearMiss is the verdict of a construction whose edit may or may not matter.
func nearMiss(yes bool) proof.Verdict {
	if yes {
		return proof.Equivalent
	}
	return proof.Unknown
}

func pick(r *rand.Rand, from []string, n int) []string {
	chosen := make([]string, n)
	for i := range chosen {
		chosen[i] = from[r.IntN(len(from))]
	}
	return chosen
}
