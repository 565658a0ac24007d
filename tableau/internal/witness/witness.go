// Package witness refutes a pair by one trace that only one side has, with no exploring.
//
// In a live net the defender can stall for ever, so one more token shows in no count of all firings. It
// does show in a burst: the attacker gathers tokens on the inputs of some label, and then fires that
// label as often as they last. Or it shows in a refusal: the attacker gets rid of all that enables a
// label, and the defender cannot do so as soon.
//
// Weights on the places prove that the defender cannot keep up, whichever transitions it chooses. A
// linear program finds them (weights.go). The attacker then plays only firings that lose nothing against
// the bound that they give (play.go). Which endings are worth trying is in targets.go.
package witness

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Finder works through the targets for one pair.
type Finder struct {
	net     *netindex.Index
	pair    [2]petri.Multiset
	byLabel [][]petri.Transition
	targets []target
}

// NewFinder lists the targets, nearest first.
func NewFinder(net *netindex.Index, pair [2]petri.Multiset) *Finder {
	net.Meter.Charge(len(net.Transitions) / 4)
	f := &Finder{net: net, pair: pair, byLabel: net.ByLabel()}
	f.listTargets()
	return f
}

// maxTries is how often a target is tried, each time with other costs. The first try is by far the
// likeliest, so the others get only a part of the work.
const maxTries, retryShare = 16, 4

// Next spends at most about that much work, and returns a trace with the one side that has it, or nil.
// The next call goes on from there.
func (f *Finder) Next(work budget.Work) (trace *formula.Witness, side proof.Side) {
	meter, start := f.net.Meter, f.net.Meter.Work()
	for len(f.targets) > 0 && trace == nil {
		next, end := f.targets[0], start+work
		if next.tries > 0 {
			end = start + work/retryShare
		}
		if meter.Work() >= end {
			break
		}
		ending := meter.Try(end-meter.Work(), func() { trace, side = f.attempt(next) })
		if ending != budget.Spent {
			next.tries++
		}
		f.targets = f.targets[1:]
		if next.tries < maxTries {
			f.targets = append(f.targets, next)
		}
	}
	return trace, side
}

func (f *Finder) attempt(t target) (*formula.Witness, proof.Side) {
	lead, last, ok := f.weigh(t)
	if !ok {
		return nil, 0
	}
	left, right := lead.of(f.pair[proof.Left]), lead.of(f.pair[proof.Right])
	if left == right {
		return nil, 0
	}
	heavier := proof.Left
	if right > left {
		heavier = proof.Right
	}
	var trace *formula.Witness
	if t.refusal == nil {
		trace = f.burst(f.pair[heavier], lead, last)
	} else {
		trace = f.refuse(f.pair[heavier], lead, last, t.refusal)
	}
	if trace == nil || !f.exceeds(trace, f.pair[heavier.Other()]) {
		return nil, 0
	}
	return trace, heavier
}
