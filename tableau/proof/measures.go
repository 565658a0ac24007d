package proof

// In a communication-free net tokens evolve independently. So the least number of firings that
// disables a set of transitions is a weighted sum of the tokens, and equivalent markings agree on it
// whenever an observer can recognise the set's firings: by their label, or by what they do to an
// earlier measure. This is Jančar's "distance to disabling".

import (
	"container/heap"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// huge stands for a number that is infinite or does not fit. It is above every bound in a formula.
const huge petri.Count = math.MaxInt64

// weights is a measure as a weighted sum of tokens.
type weights struct {
	byPlace map[petri.Place]petri.Count // zero where absent
	base    petri.Count                 // huge if the set has a transition that is always enabled
	finite  bool                        // on every marking
	refined bool                        // it depends on earlier measures
}

func (w *weights) of(m petri.Multiset) petri.Count {
	sum := w.base
	for _, t := range m {
		weight := w.byPlace[t.Place]
		if weight > (huge-sum)/t.Count {
			return huge
		}
		sum += weight * t.Count
	}
	return sum
}

func (v *verifier) measure(id MeasureID) (*weights, error) {
	if id < 1 || int64(id) > int64(len(v.measures)) {
		return nil, fmt.Errorf("there is no earlier measure %d", id)
	}
	return &v.measures[id-1], nil
}

func (v *verifier) addMeasure(row Measure) error {
	if len(v.measures) == 0 && !v.net.CommunicationFree() {
		return errors.New("the net is not communication-free")
	}
	set, err := v.selected(row)
	if err != nil {
		return err
	}
	w := weights{byPlace: map[petri.Place]petri.Count{}, refined: len(row.Changes) > 0}
	for _, t := range set {
		if pre := v.info(t).Pre; len(pre) == 0 {
			w.base = huge
		} else {
			w.byPlace[pre[0].Place] = huge
		}
	}
	v.hold(sizeOf(2 * len(w.byPlace)))
	v.settle(&w)
	w.finite = w.base == 0 && !slices.Contains(slices.Collect(maps.Values(w.byPlace)), huge)
	v.measures = append(v.measures, w)
	return nil
}

// selected lists the transitions that a measure must disable.
func (v *verifier) selected(row Measure) ([]petri.Transition, error) {
	var set []petri.Transition
	labels := newLabelSet(row.Labels)
	for t := range petri.Transition(len(v.net.Transitions)) {
		if labels.has(v.info(t).Label) {
			set = append(set, t)
		}
	}
	for _, change := range row.Changes {
		w, err := v.measure(change.Measure)
		if err != nil {
			return nil, err
		}
		finite := w.finite
		set = slices.DeleteFunc(set, func(t petri.Transition) bool {
			after := w.of(v.info(t).Post)
			finite = finite && after != huge
			return after-w.of(v.info(t).Pre) != change.By
		})
		if !finite {
			return nil, fmt.Errorf("measure %d is not finite everywhere", change.Measure)
		}
	}
	return set, nil
}

// settle lowers each huge weight to the least cost of a firing plus its outputs, cheapest place
// first, as in Dijkstra's algorithm.
func (v *verifier) settle(w *weights) {
	var queue visits
	waiting := map[petri.Transition]int{} // outputs whose weights are not yet settled
	offer := func(t petri.Transition) {
		if cost := w.of(v.info(t).Post); cost < huge-1 {
			heap.Push(&queue, visit{v.info(t).Pre, cost + 1})
		}
	}
	for p := range w.byPlace {
		for _, t := range v.producers()[p] {
			waiting[t]++
		}
	}
	for p := range w.byPlace {
		for _, t := range v.consumers()[p] {
			if waiting[t] == 0 {
				offer(t)
			}
		}
	}
	for len(queue) > 0 {
		next := heap.Pop(&queue).(visit)
		p := next.marking[0].Place
		if w.byPlace[p] != huge {
			continue
		}
		w.byPlace[p] = next.firings
		for _, t := range v.producers()[p] {
			waiting[t]--
			if waiting[t] == 0 && len(v.info(t).Pre) > 0 {
				offer(t)
			}
		}
		v.tick(1 + len(v.producers()[p]))
	}
}
