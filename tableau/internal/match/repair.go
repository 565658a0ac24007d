package match

// In a net that is nearly symmetric a tie can be broken the wrong way, which leaves a few transitions
// unshared. So the places around those try each other's partners, for as long as that shares more.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxSuspects bounds the places of each net that try new partners, since each tries all of the other's.
const maxSuspects = 48

// repairer gives each place of the first net a colour of its own, and each of the second its partner's.
// Two transitions then have the same colour just when they are the same in the glued net.
type repairer struct {
	*matcher
	colours [2][]colour
	shapes  [2]map[colour]bool
	around  [][]int // by place of the second net: its transitions
}

func (m *matcher) repair(work budget.Work) {
	r := repairer{matcher: m, colours: m.startingColours(), around: make([][]int, len(m.nets[second].Places))}
	for p := range r.colours[first] {
		r.colours[first][p] = mix(colour(p), 1)
	}
	for q, p := range m.Partner[second] {
		r.give(petri.Place(q), p)
	}
	for t, info := range m.nets[second].Transitions {
		m.meter.Hold(16 * (len(info.Pre) + len(info.Post)))
		for _, arc := range slices.Concat(info.Pre, info.Post) {
			r.around[arc.Place] = append(r.around[arc.Place], t)
		}
	}
	end := m.meter.Work() + work
	for improved := true; improved; {
		improved = false
		suspects := r.survey()
		for _, p := range suspects[first] {
			for _, q := range suspects[second] {
				if m.meter.Work() > end {
					break
				}
				improved = r.tryPairing(p, q) || improved
			}
		}
	}
}

// give makes p the partner of q. Either may be [None].
func (r *repairer) give(q, p petri.Place) {
	if p != None {
		r.Partner[first][p] = q
	}
	if q == None {
		return
	}
	r.Partner[second][q], r.colours[second][q] = p, mix(colour(q), 2)
	if p != None {
		r.colours[second][q] = r.colours[first][p]
	}
}

func (r *repairer) shape(side proof.Side, t int) colour {
	info := &r.nets[side].Transitions[t]
	r.meter.Charge(2 + (len(info.Pre)+len(info.Post))/2)
	return r.colourOf(side, t, r.colours[side])
}

// survey counts the unshared transitions, and lists places around them.
func (r *repairer) survey() (suspects [2][]petri.Place) {
	for _, side := range sides {
		net := r.nets[side]
		r.shapes[side] = map[colour]bool{}
		for t := range net.Transitions {
			r.shapes[side][r.shape(side, t)] = true
		}
	}
	r.Unshared = 0
	for _, side := range sides {
		net := r.nets[side]
		r.Anchored[side] = make([]bool, len(net.Places))
		for t, info := range net.Transitions {
			shared := r.shapes[side.Other()][r.shape(side, t)]
			if !shared {
				r.Unshared++
			}
			for _, arc := range slices.Concat(info.Pre, info.Post) {
				if shared {
					r.Anchored[side][arc.Place] = true
				} else if len(suspects[side]) < maxSuspects && !slices.Contains(suspects[side], arc.Place) {
					suspects[side] = append(suspects[side], arc.Place)
				}
			}
		}
	}
	return suspects
}

// tryPairing pairs p with q, and their old partners with each other, if more transitions are then shared.
func (r *repairer) tryPairing(p, q petri.Place) bool {
	oldQ, oldP := r.Partner[first][p], r.Partner[second][q]
	if oldQ == q {
		return false
	}
	affected := slices.Clone(r.around[q])
	if oldQ != None {
		affected = append(affected, r.around[oldQ]...)
	}
	r.meter.Charge(len(affected))
	slices.Sort(affected)
	affected = slices.Compact(affected)
	shared := func() (count int) {
		for _, t := range affected {
			if r.shapes[first][r.shape(second, t)] {
				count++
			}
		}
		return count
	}
	before := shared()
	r.give(q, p)
	r.give(oldQ, oldP)
	if shared() > before {
		return true
	}
	r.give(q, oldP)
	r.give(oldQ, p)
	return false
}
