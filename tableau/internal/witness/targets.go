package witness

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// These keep the list short. Nearly all that succeed are among the first few.
const (
	maxPlaces = 16   // whose spare tokens are followed, for each side
	maxLabels = 32   // at which one place's token may show
	maxHops   = 256  // on its way there
	maxReach  = 2048 // places that it is followed to, which bounds the memory of their routes
)

// target is a way in which a difference might show.
type target struct {
	side  proof.Side // the one with the spare token
	route []hop      // that token's way; for a burst, the last hop is the burst

	// For a refusal: the ending, and the places that must be empty for it.
	refusal *formula.Refusal
	emptied []petri.Place

	// The attacker either takes as long as it likes, which needs an invariant of the net, or else
	// hurries, which leaves the defender no time to make up the difference from elsewhere.
	hurried bool

	tries int // that have failed
}

// hop is a transition that uses up tokens on a place.
type hop struct {
	from petri.Place
	by   petri.Transition
}

func (f *Finder) listTargets() {
	for _, side := range [...]proof.Side{proof.Left, proof.Right} {
		spare := f.pair[side].Sub(f.pair[side.Other()])
		for _, term := range spare[:min(len(spare), maxPlaces)] {
			f.follow(side, term.Place)
		}
	}
	for label := range netindex.Label(min(len(f.byLabel), maxLabels)) {
		f.addStandstill(label)
	}
	slices.SortStableFunc(f.targets, func(a, b target) int { return cmp.Compare(len(a.route), len(b.route)) })
}

// follow moves a spare token through the net breadth first. It aims for a burst of each label that can
// use the token up, and for a refusal of each label from which the token can take an input.
func (f *Finder) follow(side proof.Side, start petri.Place) {
	routes := map[petri.Place][]hop{start: nil}
	bursts, refusals := map[netindex.Label]bool{}, map[netindex.Label]bool{}
	for queue := []petri.Place{start}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		for _, t := range f.net.Consumers(p) {
			f.net.Meter.Charge(2 + len(routes[p])/4 + len(f.net.Post(t)))
			if f.net.Effect(t, p) >= 0 {
				continue
			}
			route, label := append(slices.Clip(routes[p]), hop{p, t}), f.net.Label(t)
			if len(route) > maxHops || len(routes) > maxReach || len(bursts) == maxLabels {
				return
			}
			if !bursts[label] {
				bursts[label] = true
				f.add(target{side: side, route: route})
			}
			if len(f.byLabel[label]) == 1 {
				continue // whatever shows after this transition shows at it
			}
			f.addThefts(side, route, refusals)
			for _, out := range f.net.Post(t) {
				if _, seen := routes[out.Place]; !seen && f.net.Effect(t, out.Place) > 0 {
					routes[out.Place] = route
					queue = append(queue, out.Place)
				}
			}
		}
	}
}

// add lists a target at both paces, unless it is a burst with nothing before it.
func (f *Finder) add(t target) {
	f.targets = append(f.targets, t)
	if len(t.route) > 1 || t.refusal != nil {
		t.hurried = true
		f.targets = append(f.targets, t)
	}
}

// addThefts aims to disable a transition that has a label to itself, by the other tokens that the last
// hop uses up.
func (f *Finder) addThefts(side proof.Side, route []hop, met map[netindex.Label]bool) {
	last := route[len(route)-1]
	for _, in := range f.net.Pre(last.by) {
		if in.Place == last.from || f.net.Effect(last.by, in.Place) >= 0 {
			continue
		}
		f.net.Meter.Charge(1 + len(f.net.Consumers(in.Place))/4)
		for _, victim := range f.net.Consumers(in.Place) {
			label := f.net.Label(victim)
			if len(f.byLabel[label]) > 1 || met[label] || len(met) == maxLabels {
				continue
			}
			met[label] = true
			allButOne := f.net.Pre(victim).Sub(petri.Multiset{{Place: in.Place, Count: 1}})
			refusal := &formula.Refusal{Add: allButOne, Label: label}
			f.add(target{side: side, route: route, refusal: refusal, emptied: []petri.Place{in.Place}})
			break // a second victim would test the same place
		}
	}
}

// addStandstill aims to be the first to disable a shared label, if single tokens can enable it.
func (f *Finder) addStandstill(label netindex.Label) {
	t := target{refusal: &formula.Refusal{Label: label}, hurried: true}
	for _, u := range f.byLabel[label] {
		if f.net.Pre(u).Size() == 1 {
			t.emptied = append(t.emptied, f.net.Pre(u)[0].Place)
		}
	}
	if len(t.emptied) > 1 {
		f.targets = append(f.targets, t)
	}
}
