package draft

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Role is what an arc does to its place.
type Role uint8

// The roles of arcs.
const (
	Consume Role = iota
	Produce
	Read // needs the tokens, and leaves them
)

// Arc joins a place and a transition.
type Arc struct {
	At         int
	Weight     petri.Count // 0 to petri.MaxCount
	Place      petri.Place
	Transition petri.Transition
	Role       Role
}

// arcsPerBlock lets the list of arcs grow without being copied.
const arcsPerBlock = 1 << 12

// AddArc adds an arc. Parallel arcs add up, except that of read arcs the heaviest counts.
func (d *Draft) AddArc(arc Arc) {
	if arc.Weight == 0 {
		d.Warn(arc.At, "an arc has the weight 0, so it has no effect")
		return
	}
	terms := 1
	if arc.Role == Read {
		terms = 2 // one in the preset, and one in the postset
	}
	d.terms += terms
	d.Hold(arcBytes + terms*termBytes)
	if len(d.arcs) == 0 {
		d.arcs = append(d.arcs, nil)
	} else if len(d.arcs[len(d.arcs)-1]) == arcsPerBlock {
		d.arcs = append(d.arcs, make([]Arc, 0, arcsPerBlock))
	}
	last := &d.arcs[len(d.arcs)-1]
	*last = append(*last, arc)
}

// joinArcs fills in the presets and postsets, which share one allocation.
func (d *Draft) joinArcs() {
	order, ends := d.arcsByTransition()
	terms := Slab[petri.Term](d.terms)[:0]
	keep := func(m petri.Multiset) petri.Multiset {
		if len(m) == 0 {
			return nil
		}
		terms = append(terms, m...)
		return slices.Clip(terms[len(terms)-len(m):])
	}
	var pre, post petri.Multiset
	for t, start := 0, 0; t < len(ends) && d.OK(); t, start = t+1, ends[t] {
		pre, post = d.addUp(order[start:ends[t]], pre[:0], post[:0])
		d.Transitions[t].Pre, d.Transitions[t].Post = keep(pre), keep(post)
	}
}

// arcsByTransition is a counting sort. The arcs of transition t end before index ends[t].
func (d *Draft) arcsByTransition() (order []*Arc, ends []int) {
	ends = make([]int, len(d.Transitions))
	for _, block := range d.arcs {
		for i := range block {
			ends[block[i].Transition]++
		}
	}
	total := 0
	for t, count := range ends {
		ends[t], total = total, total+count
	}
	order = Slab[*Arc](total)
	for _, block := range d.arcs {
		for i := range block {
			t := block[i].Transition
			order[ends[t]] = &block[i]
			ends[t]++
		}
	}
	return order, ends
}

// addUp appends the preset and postset that the arcs of one transition make.
func (d *Draft) addUp(arcs []*Arc, pre, post petri.Multiset) (_, _ petri.Multiset) {
	slices.SortFunc(arcs, func(a, b *Arc) int { return cmp.Compare(a.Place, b.Place) })
	var weight [Read + 1]petri.Count
	for i, arc := range arcs {
		if arc.Role == Read {
			weight[Read] = max(weight[Read], arc.Weight)
		} else {
			weight[arc.Role] = min(weight[arc.Role]+arc.Weight, 2*petri.MaxCount+1)
		}
		if i+1 < len(arcs) && arcs[i+1].Place == arc.Place {
			continue
		}
		needs := max(weight[Consume], weight[Read])
		gives := weight[Produce] + needs - weight[Consume]
		if max(needs, gives) > petri.MaxCount {
			d.Fail(arc.At, "the arcs between place %s and transition %s add up to more than 10^15",
				Quote(d.Places[arc.Place].ID), Quote(d.Transitions[arc.Transition].ID))
		}
		if needs > 0 {
			pre = append(pre, petri.Term{Place: arc.Place, Count: needs})
		}
		if gives > 0 {
			post = append(post, petri.Term{Place: arc.Place, Count: gives})
		}
		clear(weight[:])
	}
	return pre, post
}
