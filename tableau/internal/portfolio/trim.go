package portfolio

import (
	"github.com/resbisim/resbisim/tableau/internal/match"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// trimmer drops dead transitions and redundant places, wherever that gives a better matching. Dropping
// a place that is rightly matched, from one net only, would spoil it.
type trimmer struct {
	*gluer
	nets     [2]derived
	matching *match.Matching
}

// trim reports whether the gluer goes on with smaller nets.
func (g *gluer) trim() bool {
	t := trimmer{g, g.nets, g.matching}
	g.Meter.Try(4*g.matchingLimit(), func() {
		// Many nets have redundant places of their own, and dropping one of those can pass for progress.
		// So one drop that leaves the nets the same is looked for first.
		t.try(t.unmatched, 0)
		t.dropDoubtful()
		for _, stepFor := range []func(proof.Side) proof.Step{t.unmatched, t.dead, t.unmatched} {
			t.try(stepFor, t.matching.Unshared-1)
		}
	})
	if t.matching == g.matching {
		return false
	}
	g.adopt(t.nets, t.matching)
	return true
}

// try takes a step on each net, and keeps the two if at most that many transitions are then unshared.
func (t *trimmer) try(stepFor func(side proof.Side) proof.Step, most int) {
	if t.matching.Unshared == 0 {
		return
	}
	held := t.Meter.Held()
	tried, changed := t.nets, false
	for _, side := range [...]proof.Side{proof.Left, proof.Right} {
		step := stepFor(side)
		if len(step.Unmarked)+len(step.Redundant) > 0 {
			tried[side] = t.then(tried[side], step)
			tried[side].fromInitial, changed = true, true
		}
	}
	if !changed {
		return
	}
	matching := t.match(tried)
	if matching.Unshared > most {
		t.Meter.Release(held) // the nets that were tried
		return
	}
	t.nets, t.matching = tried, matching
}

func (t *trimmer) dead(side proof.Side) proof.Step {
	defer t.Meter.Release(t.Meter.Held()) // the index
	return proof.Step{Unmarked: shrink.Unmarked(netindex.New(t.nets[side].net, t.Meter))}
}

func (t *trimmer) unmatched(side proof.Side) proof.Step {
	var places []petri.Place
	for p, partner := range t.matching.Partner[side] {
		if partner == match.None {
			places = append(places, petri.Place(p))
		}
	}
	return proof.Step{Redundant: shrink.Redundant(t.Meter, t.nets[side].net, places)}
}

// dropDoubtful tries single places of the larger net that are in no shared transition. A redundant place
// resembles those that it adds up, and may have taken the partner of one.
func (t *trimmer) dropDoubtful() {
	const mostTried = 16
	larger, tried := proof.Left, 0
	if len(t.nets[proof.Right].net.Places) > len(t.nets[proof.Left].net.Places) {
		larger = proof.Right
	}
	net := t.nets[larger].net
	for p, anchored := range t.matching.Anchored[larger] {
		if anchored || tried == mostTried {
			continue
		}
		tried++
		t.try(func(side proof.Side) (step proof.Step) {
			if side == larger {
				step.Redundant = shrink.Redundant(t.Meter, net, []petri.Place{petri.Place(p)})
			}
			return step
		}, 0)
	}
}
