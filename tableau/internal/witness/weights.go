package witness

import (
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/linear"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// The linear program keeps the weighed places few, since the attacker must clear them all, and can flood
// the rest. Its costs steer it to the spare token's route, and away from the other inputs on that route.
const (
	routeCost    petri.Count = 1
	ordinaryCost petri.Count = 64
	avoidedCost  petri.Count = 1 << 14
)

// longestWait is the most firings that a standstill may spend on getting rid of one token.
const longestWait = 1 << 16

// weights has one for each place. They may be negative.
type weights []petri.Count

func (w weights) of(m petri.Multiset) (sum petri.Count) {
	for _, term := range m {
		sum = plus(sum, w[term.Place], term.Count)
	}
	return sum
}

func (w weights) scale(by petri.Count) {
	for p := range w {
		w[p] = plus(0, w[p], by)
	}
}

// plus returns sum + each*times, for a positive number of times. It ends the attempt well before an
// overflow, so that two results can be subtracted.
func plus(sum, each, times petri.Count) petri.Count {
	const limit = 1 << 60
	if max(each, -each) > limit/times || max(sum, -sum) > limit {
		budget.Stop(petri.ErrOverflow)
	}
	return sum + each*times
}

// weigh returns the weights for a target's ending, and weights at least as great for the firings that
// lead to it. No such firing raises those, or if the attacker hurries, none does so by much.
func (f *Finder) weigh(t target) (lead, last weights, ok bool) {
	costs, route := f.costs(t), t.route
	last = make(weights, len(f.net.Places))
	rise := petri.Count(1)
	if t.refusal == nil {
		burst := route[len(route)-1]
		route = route[:len(route)-1]
		if !f.weighBurst(burst, costs, last) {
			return nil, nil, false
		}
		rise = last[burst.from]
	}
	for _, p := range t.emptied {
		last[p] = -1
	}
	switch {
	case !t.hurried:
		rise = 0
	case t.route == nil:
		last.scale(longestWait)
	default:
		// The weights may fall by the rise at each hop back, and still leave some for the start.
		last.scale(petri.Count(len(route) + 1))
	}
	// The unknowns are the amounts by which the leading weights exceed the last.
	var limits []linear.Constraint
	for _, label := range f.leadingLabels(t, route) {
		for _, u := range f.byLabel[label] {
			limits = append(limits, f.changeAtMost(u, rise-f.change(last, u)))
		}
	}
	excess, ok := linear.Minimise(f.net.Meter, len(f.net.Places), costs, limits)
	if !ok {
		return nil, nil, false
	}
	last.scale(excess.Scale)
	lead = slices.Clone(last)
	for _, term := range excess.Weights {
		lead[term.Place] += term.Count
	}
	return lead, last, true
}

// weighBurst finds weights that every firing with the burst's label lowers, with some on its place.
func (f *Finder) weighBurst(burst hop, costs petri.Multiset, into weights) bool {
	alike := f.byLabel[f.net.Label(burst.by)]
	if len(alike) == 1 {
		into[burst.from] = 1
		return true
	}
	var falls []linear.Constraint
	for _, u := range alike {
		falls = append(falls, f.changeAtMost(u, -1))
	}
	solution, ok := linear.Minimise(f.net.Meter, len(f.net.Places), costs, falls)
	for _, term := range solution.Weights {
		into[term.Place] = term.Count
	}
	return ok && into[burst.from] > 0
}

func (f *Finder) changeAtMost(t petri.Transition, bound petri.Count) linear.Constraint {
	return linear.Constraint{Plus: f.net.Post(t), Minus: f.net.Pre(t), Bound: bound}
}

// leadingLabels returns the labels that the attacker means to use before the ending.
func (f *Finder) leadingLabels(t target, route []hop) (labels []netindex.Label) {
	for _, h := range route {
		labels = append(labels, f.net.Label(h.by))
	}
	if t.route == nil { // a standstill may use any
		for label := range netindex.Label(len(f.byLabel)) {
			labels = append(labels, label)
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

func (f *Finder) costs(t target) petri.Multiset {
	f.net.Meter.Charge(len(f.net.Places) / 2)
	costs := make(petri.Multiset, len(f.net.Places))
	for p := range costs {
		costs[p] = petri.Term{Place: petri.Place(p), Count: ordinaryCost}
		if t.tries > 0 {
			// Other costs lead to another corner of the program, whose tight firings may clear more.
			const doublings = 13
			costs[p].Count = 1 << (scratch.Key{}.And(uint64(t.tries), uint64(p)).Hi % doublings)
		}
	}
	if t.route == nil {
		return costs
	}
	set := func(m petri.Multiset, cost petri.Count) {
		for _, term := range m {
			costs[term.Place].Count = cost
		}
	}
	// Weight on the other side's own spare tokens, or on what they turn into, would help it to keep up.
	theirs := f.pair[t.side.Other()].Sub(f.pair[t.side])
	for _, term := range theirs {
		f.net.Meter.Charge(len(f.net.Consumers(term.Place)))
		for _, u := range f.net.Consumers(term.Place) {
			set(f.net.Post(u), avoidedCost)
		}
	}
	for _, h := range t.route {
		set(f.net.Pre(h.by), avoidedCost)
	}
	for _, h := range t.route {
		costs[h.from].Count = routeCost
	}
	set(theirs, avoidedCost)
	return costs
}

// change returns what a firing adds to the weight of a marking.
func (f *Finder) change(w weights, t petri.Transition) petri.Count {
	f.net.Meter.Charge(1 + (len(f.net.Pre(t))+len(f.net.Post(t)))/4)
	return w.of(f.net.Post(t)) - w.of(f.net.Pre(t))
}

// gains returns the greatest change that each label can make.
func (f *Finder) gains(w weights) []petri.Count {
	gains := slices.Repeat([]petri.Count{math.MinInt64}, len(f.net.Labels))
	for t := range petri.Transition(len(f.net.Transitions)) {
		gains[f.net.Label(t)] = max(gains[f.net.Label(t)], f.change(w, t))
	}
	return gains
}

// exceeds reports whether the weights show that m lacks the trace. The verifier has the argument.
func (f *Finder) exceeds(trace *formula.Witness, m petri.Multiset) bool {
	bound := weights(trace.Phases[0].Weights).of(m)
	for _, phase := range trace.Phases {
		gains := f.gains(phase.Weights)
		bound = plus(bound, weights(phase.Weights).of(phase.Add), 1)
		for _, firing := range phase.Firings {
			bound = plus(bound, gains[f.net.Label(firing.Transition)], firing.Times)
		}
	}
	return bound < 0
}
