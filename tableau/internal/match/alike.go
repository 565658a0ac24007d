package match

// The places at an edit have no colour in common, but most of their arcs are still the same.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	alike = 0.34 // the share of their features that two namesakes must have in common
	// maxNeighbours bounds the features from one arc, so that a wide transition does not cost its square.
	maxNeighbours = 16
)

// features describes each unmatched place by its arcs: their labels, and the matched places beyond them.
func (m *matcher) features() (features [2][][]colour) {
	colours := m.startingColours()
	for side, net := range m.nets {
		features[side] = make([][]colour, len(net.Places))
		for t, info := range net.Transitions {
			arcs := [2]petri.Multiset{info.Pre, info.Post}
			var neighbours []colour
			for direction := range arcs {
				for _, arc := range arcs[direction] {
					if m.Partner[side][arc.Place] != None && len(neighbours) < maxNeighbours {
						neighbours = append(neighbours, mix(colours[side][arc.Place], colour(direction)))
					}
				}
			}
			for direction := range arcs {
				for _, arc := range arcs[direction] {
					m.meter.Charge(1)
					if m.Partner[side][arc.Place] == None {
						m.describe(&features[side][arc.Place], mix(m.labels[side][t], colour(direction)), neighbours)
					}
				}
			}
		}
		for p, list := range features[side] {
			slices.Sort(list)
			features[side][p] = slices.Compact(list)
		}
	}
	return features
}

func (m *matcher) describe(features *[]colour, arc colour, neighbours []colour) {
	m.meter.Charge(2 + 2*len(neighbours))
	m.meter.Hold(8 + 8*len(neighbours))
	*features = append(*features, arc)
	for _, neighbour := range neighbours {
		*features = append(*features, mix(arc, neighbour))
	}
}

// likeness is the share that two sorted sets have in common (Jaccard).
func (m *matcher) likeness(a, b []colour) float64 {
	m.meter.Charge(1 + len(a)/2)
	common := 0
	for _, feature := range a {
		if _, found := slices.BinarySearch(b, feature); found {
			common++
		}
	}
	if len(a)+len(b) == 0 {
		return 1
	}
	return float64(common) / float64(len(a)+len(b)-common)
}

// pairAlike pairs the two unmatched places that are most alike, if any have a feature in common.
func (m *matcher) pairAlike() bool {
	defer m.meter.Release(m.meter.Held())
	features := m.features()
	var free [2][]petri.Place
	for side, partners := range m.Partner {
		for p, partner := range partners {
			if partner == None {
				free[side] = append(free[side], petri.Place(p))
			}
		}
	}
	best, most := [2]petri.Place{None, None}, 0.0
	for _, p := range free[first] {
		for _, q := range free[second] {
			likeness := m.likeness(features[first][p], features[second][q])
			if likeness > most {
				best, most = [2]petri.Place{p, q}, likeness
			}
		}
	}
	return best[first] != None && m.pair(best[first], best[second])
}
