package match

// Colour refinement gives each place a hash of its surroundings, one step wider in each round. Matched
// places have fixed colours of their own. An edit changes every colour in the end, so the early rounds
// count too, and the matching grows outwards from the sure places towards the edit.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// maxRounds is how far a colour looks. What lies further away is seen as the matching grows.
const maxRounds = 12

type colour uint64

func mix(a, b colour) colour { return colour(scratch.Key{}.And(uint64(a), uint64(b)).Hi) }

// class is the unmatched places that have one colour, by net. Both nets have some.
type class [2][]petri.Place

func (m *matcher) startingColours() (colours [2][]colour) {
	for side, partners := range m.Partner {
		colours[side] = make([]colour, len(partners))
	}
	for p, q := range m.Partner[0] {
		if q != None {
			colours[0][p] = mix(colour(p), 1)
			colours[1][q] = colours[0][p]
		}
	}
	return colours
}

func (m *matcher) colourOf(side, t int, colours []colour) colour {
	sum := func(arcs petri.Multiset) (sum colour) {
		for _, arc := range arcs {
			sum += mix(colours[arc.Place], colour(arc.Count))
		}
		return sum
	}
	info := &m.nets[side].Transitions[t]
	return mix(mix(m.labels[side][t], sum(info.Pre)), sum(info.Post))
}

// refine returns the classes after each round, the last round first.
func (m *matcher) refine() (rounds [][]class) {
	colours, distinct := m.startingColours(), 0
	for round := range maxRounds {
		for side := range m.nets {
			// The structure speaks first, since a version may start with other tokens.
			colours[side] = m.recolour(side, colours[side], round == 1)
		}
		classes, all := m.classify(colours)
		if len(classes) == 0 || all == distinct && round > 1 {
			break
		}
		rounds, distinct = append(rounds, classes), all
	}
	slices.Reverse(rounds)
	return rounds
}

func (m *matcher) recolour(side int, old []colour, withTokens bool) []colour {
	net, colours := m.nets[side], make([]colour, len(old))
	for t, info := range net.Transitions {
		m.meter.Charge(1 + (len(info.Pre)+len(info.Post))/2)
		own := m.colourOf(side, t, old)
		for _, arc := range info.Pre {
			colours[arc.Place] += mix(own, colour(arc.Count))
		}
		for _, arc := range info.Post {
			colours[arc.Place] += mix(own, -colour(arc.Count))
		}
	}
	for p, partner := range m.Partner[side] {
		switch {
		case partner != None:
			colours[p] = old[p]
		case withTokens:
			colours[p] = mix(mix(colours[p], old[p]), colour(net.Initial.Count(petri.Place(p))))
		default:
			colours[p] = mix(colours[p], old[p])
		}
	}
	return colours
}

// classify also counts the colours that only one net has.
func (m *matcher) classify(colours [2][]colour) (classes []class, all int) {
	numbers := map[colour]int{}
	for side, partners := range m.Partner {
		m.meter.Charge(len(partners) / 8)
		for p, partner := range partners {
			if partner != None {
				continue
			}
			m.meter.Charge(3)
			if numbers[colours[side][p]] == 0 {
				classes = append(classes, class{})
				numbers[colours[side][p]] = len(classes)
			}
			c := &classes[numbers[colours[side][p]]-1]
			c[side] = append(c[side], petri.Place(p))
		}
	}
	return slices.DeleteFunc(classes, func(c class) bool { return len(c[0]) == 0 || len(c[1]) == 0 }), len(numbers)
}

// pairUnique pairs the places that are alone in a class.
func (m *matcher) pairUnique(rounds [][]class) (paired bool) {
	for _, classes := range rounds {
		for _, c := range classes {
			if len(c[0]) == 1 && len(c[1]) == 1 {
				paired = m.pair(c[0][0], c[1][0]) || paired
			}
		}
	}
	return paired
}

// breakTie pairs two places of a symmetric net. Only two, since they settle which others go together.
func (m *matcher) breakTie(rounds [][]class) bool {
	if len(rounds) == 0 {
		return false
	}
	imbalance := func(c class) int { return max(len(c[0])-len(c[1]), len(c[1])-len(c[0])) }
	c := slices.MinFunc(rounds[0], func(a, b class) int {
		return cmp.Or(cmp.Compare(imbalance(a), imbalance(b)), cmp.Compare(len(a[0]), len(b[0])))
	})
	p := c[0][0]
	namesake := slices.IndexFunc(c[1], func(q petri.Place) bool { return m.nets[1].Places[q] == m.nets[0].Places[p] })
	return m.pair(p, c[1][max(namesake, 0)])
}
