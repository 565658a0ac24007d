package proof

// A witness is a trace that only one side has: labels to show in turn, with tokens added on the way, and
// perhaps a label that must be disabled at the end. Equivalent markings have the same such traces.
//
// One side shows the trace by the transitions that the witness names. The other may choose any with the
// same labels, and weights rule out all its choices at once. Give a marking the weight of its tokens, and
// keep a bound that the weight never exceeds:
//
//   - Added tokens raise the bound by their weight.
//   - A firing raises it by the most that any transition with that label adds to the weight.
//   - A new phase may only lower weights, so the bound stands.
//
// At the end, a place may have a negative weight only if one token there would enable the refused label.
// Such a place is empty, so the marking weighs at least zero, and a negative bound is a contradiction.

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Witness is a trace that Side has, and the other side lacks.
type Witness struct {
	Side    Side     `json:"side"`
	Phases  []Phase  `json:"phases,omitempty"`
	Refusal *Refusal `json:"refusal,omitempty"`
}

// Phase adds tokens to both sides, and then shows the labels of some firings.
type Phase struct {
	Add     Tokens   `json:"add,omitempty"`
	Firings []Firing `json:"firings,omitempty"`
	Weights Tokens   `json:"weights,omitempty"` // may be negative; none is greater than in the phase before
}

// Firing is a transition, by id, that fires some times in a row.
type Firing struct {
	Transition string      `json:"transition"`
	Times      petri.Count `json:"times,string"`
}

// Refusal ends a trace: with these tokens added, no transition with the label is enabled.
type Refusal struct {
	Add   Tokens      `json:"add,omitempty"`
	Label petri.Label `json:"label"`
}

// race follows the side that has a witness's trace, and bounds the side that is said to lack it.
type race struct {
	*verifier
	marking, other petri.Multiset
	weights        map[petri.Place]petri.Count // nil before the first phase
	bound          petri.Count
	trace          formula // only its depth, and where it adds tokens
}

func (v *verifier) checkWitness(sides pair, w *Witness, depth Depth, relation Relation) error {
	if v.weak {
		return errors.New("a witness counts firings, which a weak claim does not allow")
	}
	if err := checkSide(w.Side); err != nil {
		return err
	}
	r := race{verifier: v, marking: sides[w.Side], other: sides[w.Side.Other()]}
	if err := eachRow(v.meter, "phase", w.Phases, r.play); err != nil {
		return err
	}
	if err := r.end(w.Refusal); err != nil {
		return err
	}
	if r.bound >= 0 {
		return fmt.Errorf("the weights do not show that the %s lacks the witness's trace", w.Side.Other())
	}
	return r.trace.allowed("the witness", depth, relation)
}

func (r *race) play(phase Phase) error {
	if err := r.lower(phase.Weights); err != nil {
		return err
	}
	add, err := r.added(phase.Add)
	if err != nil {
		return err
	}
	r.marking = must(r.marking.Add(add))
	r.bound = addProduct(r.bound, r.weigh(add), 1)
	gains := map[petri.Label]petri.Count{}
	return eachRow(r.meter, "firing", phase.Firings, func(f Firing) error {
		t, err := r.transition(f.Transition)
		if err != nil {
			return err
		}
		if f.Times < 1 {
			return fmt.Errorf("%.80q fires %d times", f.Transition, f.Times)
		}
		info := r.info(t)
		r.tick(len(r.marking))
		r.marking, err = r.marking.Replace(info.Pre, info.Post, f.Times)
		if err != nil {
			return fmt.Errorf("%.80q cannot fire: %w", f.Transition, err)
		}
		if _, known := gains[info.Label]; !known {
			gains[info.Label] = r.gain(info.Label)
		}
		r.bound = addProduct(r.bound, gains[info.Label], f.Times)
		r.trace.depth += min(Depth(f.Times), unlimited-r.trace.depth)
		return nil
	})
}

// lower takes the weights of the next phase. The first also sets the bound.
func (r *race) lower(byID Tokens) error {
	r.hold(sizeOf(len(byID)))
	earlier := r.weights
	r.weights = map[petri.Place]petri.Count{}
	for id, weight := range byID {
		p, err := r.place(id)
		if err != nil {
			return r.firstMissing(byID)
		}
		r.weights[p] = weight
	}
	if earlier == nil {
		r.bound = r.weigh(r.other)
		return nil
	}
	for _, some := range [...]map[petri.Place]petri.Count{earlier, r.weights} {
		for p := range some {
			if r.weights[p] > earlier[p] {
				return errors.New("a weight is greater than in the phase before")
			}
		}
	}
	return nil
}

// added resolves tokens that the trace adds at this point.
func (r *race) added(tokens Tokens) (petri.Multiset, error) {
	add, err := r.multiset(tokens)
	r.tick(len(r.marking))
	r.trace.adds = r.trace.adds || len(add) > 0
	r.trace.addsLater = r.trace.addsLater || len(add) > 0 && r.trace.depth > 0
	return add, err
}

// end checks the refusal, if there is one, and that it leaves no token with a negative weight.
func (r *race) end(refusal *Refusal) (err error) {
	enables := func(petri.Multiset) bool { return false }
	if refusal != nil {
		var add petri.Multiset
		add, err = r.added(refusal.Add)
		if err != nil {
			return err
		}
		r.trace.depth = deeper(r.trace.depth)
		enables = func(m petri.Multiset) bool { return len(r.enabled(must(m.Add(add)), labelSet{refusal.Label})) > 0 }
	}
	if enables(r.marking) {
		return fmt.Errorf("the witness ends with %.80q enabled", refusal.Label)
	}
	for _, p := range slices.Sorted(maps.Keys(r.weights)) {
		if r.weights[p] < 0 && !enables(petri.Multiset{{Place: p, Count: 1}}) {
			return fmt.Errorf("place %.80q has a negative weight, but need not end empty", r.net.Places[p].ID)
		}
	}
	return nil
}

// gain returns the most that a firing with the label adds to the weight. Some transition has the label.
func (r *race) gain(label petri.Label) petri.Count {
	most := petri.Count(math.MinInt64)
	for _, t := range r.labelled()[label] {
		info := r.info(t)
		most = max(most, r.weigh(info.Post)-r.weigh(info.Pre))
	}
	return most
}

func (r *race) weigh(m petri.Multiset) (sum petri.Count) {
	for _, term := range m {
		sum = addProduct(sum, r.weights[term.Place], term.Count)
	}
	return sum
}

// addProduct returns sum + each*times, for a positive number of times. It gives up well before an
// overflow, so that two results can be subtracted.
func addProduct(sum, each, times petri.Count) petri.Count {
	const limit = 1 << 60
	if sum > limit || sum < -limit || each > limit/times || each < -limit/times {
		panic(unfinished{petri.ErrOverflow})
	}
	return sum + each*times
}
