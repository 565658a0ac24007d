package basis

// In a communication-free net, the least number of firings that empties some places is a weighted sum of
// tokens, or infinite. Equivalent resources agree on such a distance if an observer can tell when the places
// are empty (Jančar). This file makes a family of distances of which that is true.
//
// It is true of the input places of a class of transitions, if the observer can recognise the class's
// firings. Labels give the first classes. A distance that is finite splits them further, by what a firing
// does to it. One that is infinite on some places does so only while those have no token. They are a trap,
// and the observer can tell whether it is marked, so the splitting starts again for each trap, with the
// trap among the places to empty.

import (
	"maps"
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// never is the distance from a token that cannot be got rid of.
const never petri.Count = math.MaxInt64

// distance has the weight of each place. Its trap has a token on each place that weighs never.
type distance struct{ weights, trap petri.Multiset }

// weigh stops the attempt if a finite sum does not fit.
func weigh(m petri.Multiset, weight func(petri.Place) petri.Count) (sum petri.Count) {
	for _, term := range m {
		w := weight(term.Place)
		if w == never {
			return never
		}
		if w > (never-2-sum)/term.Count {
			budget.Stop(petri.ErrOverflow)
		}
		sum += w * term.Count
	}
	return sum
}

func (d distance) of(m petri.Multiset) petri.Count { return weigh(m, d.weights.Count) }

// family is the distances found so far.
type family struct {
	net       *netindex.Index
	distances []distance
	known     map[scratch.Key]bool // the sets of places that have been measured
}

// add measures the distance to disabling a class of transitions with the trap empty, unless that is known
// or can never be.
func (f *family) add(class []petri.Transition, trap petri.Multiset) {
	f.net.Meter.Charge(8 * (len(class) + len(trap)))
	terms := slices.Clone(trap)
	for _, t := range class {
		if len(f.net.Pre(t)) == 0 {
			return
		}
		terms = append(terms, f.net.Pre(t)...)
	}
	places := budget.Must(petri.NewMultiset(terms...))
	for i := range places {
		places[i].Count = 1
	}
	key := scratch.KeyOf(places)
	if f.known[key] {
		return
	}
	f.net.Meter.Hold(128 + 2*scratch.TermBytes*len(places))
	var d distance
	weight := f.emptying(places)
	for _, p := range slices.Sorted(maps.Keys(weight)) {
		d.weights = append(d.weights, petri.Term{Place: p, Count: weight[p]})
		if weight[p] == never {
			d.trap = append(d.trap, petri.Term{Place: p, Count: 1})
		}
	}
	f.known[key] = true
	f.distances = append(f.distances, d)
}

// emptying weighs the places, cheapest first as in Dijkstra's algorithm.
func (f *family) emptying(places petri.Multiset) map[petri.Place]petri.Count {
	weight := map[petri.Place]petri.Count{}
	for _, term := range places {
		weight[term.Place] = never
	}
	var queue scratch.Heap[petri.Place]
	offer := func(transitions []petri.Transition) {
		for _, t := range transitions {
			pre, post := f.net.Pre(t), f.net.Post(t)
			f.net.Meter.Charge(2 + len(post))
			if len(pre) == 0 || weight[pre[0].Place] != never {
				continue
			}
			if rest := weigh(post, func(p petri.Place) petri.Count { return weight[p] }); rest != never {
				queue.Push(scratch.Rank{Major: int64(rest + 1)}, pre[0].Place)
			}
		}
	}
	for _, term := range places {
		offer(f.net.Consumers(term.Place))
	}
	for queue.Len() > 0 {
		rank, p := queue.Pop()
		if weight[p] == never {
			weight[p] = petri.Count(rank.Major)
			offer(f.net.Producers(p))
		}
	}
	return weight
}

// refine splits and measures classes until that gives nothing new, and returns the class of each
// transition. Should two classes have the same hash, their union can still be recognised.
func (f *family) refine(trap petri.Multiset) []scratch.Key {
	classOf := make([]scratch.Key, len(f.net.Transitions))
	for t := range classOf {
		classOf[t] = classOf[t].And(uint64(f.net.Label(petri.Transition(t))), 0)
	}
	trapped := func(t petri.Transition) bool { return len(f.net.Pre(t)) > 0 && trap.Covers(f.net.Pre(t)) }
	for used := 0; ; {
		f.net.Meter.Charge(4 * (len(classOf) + len(f.distances)))
		var order []scratch.Key
		classes := map[scratch.Key][]petri.Transition{}
		for t := range petri.Transition(len(classOf)) {
			if trapped(t) {
				continue
			}
			if classes[classOf[t]] == nil {
				order = append(order, classOf[t])
			}
			classes[classOf[t]] = append(classes[classOf[t]], t)
		}
		for _, class := range order {
			f.add(classes[class], trap)
		}
		if used == len(f.distances) {
			return classOf
		}
		for ; used < len(f.distances); used++ {
			d := f.distances[used]
			f.net.Meter.Charge(len(d.trap))
			if !trap.Covers(d.trap) {
				continue
			}
			for _, t := range slices.DeleteFunc(f.near(d), trapped) {
				change := d.of(f.net.Post(t))
				if change != never {
					change -= d.of(f.net.Pre(t))
				}
				if change != 0 {
					classOf[t] = classOf[t].And(uint64(used), uint64(change))
				}
			}
		}
	}
}

// near returns the transitions that may change a distance.
func (f *family) near(d distance) (transitions []petri.Transition) {
	for _, term := range d.weights {
		transitions = append(transitions, f.net.Consumers(term.Place)...)
		transitions = append(transitions, f.net.Producers(term.Place)...)
	}
	for _, t := range transitions {
		f.net.Meter.Charge(4 + len(f.net.Post(t)))
	}
	slices.Sort(transitions)
	return slices.Compact(transitions)
}

// refineAll refines with no trap, and then for each trap that turns up. They can be exponentially many.
func (f *family) refineAll() {
	f.refine(nil)
	done := map[scratch.Key]bool{scratch.KeyOf(nil): true}
	for i := 0; i < len(f.distances); i++ {
		if trap := f.distances[i].trap; !done[scratch.KeyOf(trap)] {
			done[scratch.KeyOf(trap)] = true
			f.refine(trap)
		}
	}
}
