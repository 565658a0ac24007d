package match

// Colour refinement gives each place a hash of its surroundings, one step wider in each round. Matched
// places have fixed colours of their own. An edit changes every colour in the end, so the early rounds
// count too, and the matching grows outwards from the sure places towards the edit.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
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
	for p, q := range m.Partner[first] {
		if q != None {
			colours[first][p] = mix(colour(p), 1)
			colours[second][q] = colours[first][p]
		}
	}
	return colours
}

func (m *matcher) colourOf(side proof.Side, t int, colours []colour) colour {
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
		for _, side := range sides {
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

func (m *matcher) recolour(side proof.Side, old []colour, withTokens bool) []colour {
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
	oneSided := func(c class) bool { return len(c[first]) == 0 || len(c[second]) == 0 }
	return slices.DeleteFunc(classes, oneSided), len(numbers)
}

// pairUnique pairs the places that are alone in a class.
func (m *matcher) pairUnique(rounds [][]class) (paired bool) {
	for _, classes := range rounds {
		for _, c := range classes {
			if len(c[first]) == 1 && len(c[second]) == 1 {
				paired = m.pair(c[first][0], c[second][0]) || paired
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
	imbalance := func(c class) int { return max(len(c[first])-len(c[second]), len(c[second])-len(c[first])) }
	c := slices.MinFunc(rounds[0], func(a, b class) int {
		return cmp.Or(cmp.Compare(imbalance(a), imbalance(b)), cmp.Compare(len(a[0]), len(b[0])))
	})
	p := c[first][0]
	own := m.nets[first].Places[p]
	namesake := slices.IndexFunc(c[second], func(q petri.Place) bool {
		other := m.nets[second].Places[q]
		return other.ID == own.ID && other.Name == own.Name // wherever it is drawn
	})
	return m.pair(p, c[second][max(namesake, 0)])
}
