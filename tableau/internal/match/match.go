// Package match guesses which places of two nets correspond. Any guess is sound, and a good one makes
// most transitions of the two nets the same.
package match

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// None is the partner of a place that has none.
const None petri.Place = -1

// The two nets.
const first, second = proof.Left, proof.Right

var sides = [...]proof.Side{first, second}

// Matching pairs places one to one.
type Matching struct {
	Partner  [2][]petri.Place // by net and place
	Unshared int              // the transitions that only one net has, under this matching
	Anchored [2][]bool        // by net and place: it has an arc in a shared transition, so its partner is likely right
}

// matcher grows a matching.
type matcher struct {
	Matching
	meter  *budget.Meter
	nets   [2]*petri.Net
	labels [2][]colour // by net and transition
}

// Find tries with the places' names and without, since generated ids can agree by chance.
// Where the work ends, it returns what it has.
func Find(meter *budget.Meter, nets [2]*petri.Net, work budget.Work) Matching {
	defer meter.Release(meter.Held())
	named := newMatcher(meter, nets)
	seeded := false
	meter.Try(work, func() { seeded = named.matchNames() })
	named.grow(work / 2)
	if named.Unshared == 0 || !seeded {
		return named.Matching
	}
	plain := newMatcher(meter, nets)
	plain.grow(work / 2)
	if plain.Unshared < named.Unshared {
		return plain.Matching
	}
	return named.Matching
}

func newMatcher(meter *budget.Meter, nets [2]*petri.Net) *matcher {
	m := &matcher{meter: meter, nets: nets}
	numbers := map[petri.Label]colour{}
	for side, net := range nets {
		meter.Hold(256*len(net.Places) + 64*len(net.Transitions))
		m.Partner[side] = slices.Repeat([]petri.Place{None}, len(net.Places))
		for _, t := range net.Transitions {
			meter.Charge(1)
			if numbers[t.Label] == 0 {
				numbers[t.Label] = mix(colour(len(numbers)), 1)
			}
			m.labels[side] = append(m.labels[side], numbers[t.Label])
		}
	}
	return m
}

// pair matches two places, unless either has a partner.
func (m *matcher) pair(p, q petri.Place) bool {
	free := m.Partner[first][p] == None && m.Partner[second][q] == None
	if free {
		m.Partner[first][p], m.Partner[second][q] = q, p
	}
	return free
}

// matchNames pairs the places that have the same name, or else id, and whose surroundings are alike.
func (m *matcher) matchNames() (matched bool) {
	features := m.features()
	for _, nameOf := range []func(petri.PlaceInfo) string{
		func(info petri.PlaceInfo) string { return cmp.Or(info.Name, info.ID) },
		func(info petri.PlaceInfo) string { return info.ID },
	} {
		var named [2]map[string]petri.Place
		for side, net := range m.nets {
			named[side] = map[string]petri.Place{}
			for p, info := range net.Places {
				m.meter.Charge(4)
				_, repeated := named[side][nameOf(info)]
				named[side][nameOf(info)] = petri.Place(p)
				if repeated {
					named[side][nameOf(info)] = None
				}
			}
		}
		for _, info := range m.nets[first].Places {
			p := named[first][nameOf(info)]
			q, found := named[second][nameOf(info)]
			if found && p != None && q != None && m.likeness(features[first][p], features[second][q]) >= alike {
				matched = m.pair(p, q) || matched
			}
		}
	}
	return matched
}

// grow takes the surest step that is left, until there is none.
func (m *matcher) grow(work budget.Work) {
	m.meter.Try(work, func() {
		for more := true; more; {
			rounds := m.refine()
			more = m.pairUnique(rounds) || m.breakTie(rounds) || m.pairAlike()
		}
	})
	m.repair(work)
}
