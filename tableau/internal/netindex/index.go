// Package netindex finds the transitions that attack or answer a marking without a scan of the net.
package netindex

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Label numbers a net's labels in order of first use.
type Label int32

// AllLabels matches every label.
const AllLabels Label = -1

// Index is a net with its lookup tables. It serves one search at a time.
type Index struct {
	*petri.Net
	Meter  *budget.Meter
	Labels []petri.Label // by Label

	// Rivalry counts the ordered pairs of transitions that have the same label and watch the same place.
	Rivalry int

	arcs                 []arcs        // by transition
	dense                []petri.Count // by place; zero between calls
	consumers, producers lists
	watchers             lists // each consumer once, under its least used input place, sorted by label
	sources              []petri.Transition
	calls                uint64
}

// arcs is all that the search reads of a transition, in one cache line.
type arcs struct {
	pre, post petri.Multiset
	seen      uint64 // the latest call of Attacks that met it
	label     Label
}

// New indexes a valid net.
func New(net *petri.Net, meter *budget.Meter) *Index {
	x := &Index{Net: net, Meter: meter}
	numbers := map[petri.Label]Label{}
	x.arcs, x.dense = make([]arcs, len(net.Transitions)), make([]petri.Count, len(net.Places))
	terms := 0
	for t := range net.Transitions {
		info := &net.Transitions[t]
		label, ok := numbers[info.Label]
		if !ok {
			label = Label(len(x.Labels))
			numbers[info.Label], x.Labels = label, append(x.Labels, info.Label)
		}
		x.arcs[t] = arcs{pre: info.Pre, post: info.Post, label: label}
		if len(info.Pre) == 0 {
			x.sources = append(x.sources, petri.Transition(t))
		}
		terms += len(info.Pre) + len(info.Post)
		meter.Charge(1)
	}
	meter.Hold(36*len(net.Places) + 64*len(net.Transitions) + 4*terms)
	x.consumers, x.producers = x.group(x.Pre), x.group(x.Post)
	x.watchers = x.group(x.rarestInput)
	byLabel := func(a, b petri.Transition) int { return cmp.Or(cmp.Compare(x.Label(a), x.Label(b)), cmp.Compare(a, b)) }
	slices.SortFunc(x.sources, byLabel)
	for p := range net.Places {
		watchers := x.watchers.of(petri.Place(p))
		slices.SortFunc(watchers, byLabel)
		meter.Charge(1 + len(watchers))
		for len(watchers) > 0 {
			alike := len(x.labelled(watchers, x.Label(watchers[0])))
			x.Rivalry, watchers = x.Rivalry+alike*alike, watchers[alike:]
		}
	}
	return x
}

// Pre returns the preset of t.
func (x *Index) Pre(t petri.Transition) petri.Multiset { return x.arcs[t].pre }

// Post returns the postset of t.
func (x *Index) Post(t petri.Transition) petri.Multiset { return x.arcs[t].post }

// Label returns the label of t.
func (x *Index) Label(t petri.Transition) Label { return x.arcs[t].label }

// Effect returns how a firing of t changes the count on p.
func (x *Index) Effect(t petri.Transition, p petri.Place) petri.Count {
	return x.Post(t).Count(p) - x.Pre(t).Count(p)
}

// Consumers returns the transitions with p in their preset.
func (x *Index) Consumers(p petri.Place) []petri.Transition { return x.consumers.of(p) }

// Producers returns the transitions with p in their postset.
func (x *Index) Producers(p petri.Place) []petri.Transition { return x.producers.of(p) }

// Has reports whether t has the label.
func (x *Index) Has(t petri.Transition, label Label) bool {
	return label == AllLabels || x.Label(t) == label
}

// Attacks appends, once each, the transitions that can trouble a pair by firing from m in some context.
//
// The rest take from m only tokens that the other side has too, and give them all back. Each answers
// itself, and the results are the pair with the same tokens added to both sides.
func (x *Index) Attacks(found []petri.Transition, m, other petri.Multiset) []petri.Transition {
	x.calls++
	for _, term := range m {
		consumers, shared := x.Consumers(term.Place), other.Count(term.Place)
		x.Meter.Charge(1 + len(consumers)/2)
		for _, t := range consumers {
			if x.arcs[t].seen == x.calls {
				continue
			}
			if shared > 0 {
				if taken := min(term.Count, x.Pre(t).Count(term.Place)); taken <= min(shared, x.Post(t).Count(term.Place)) {
					continue
				}
			}
			x.arcs[t].seen, found = x.calls, append(found, t)
		}
	}
	return found
}

// Enabled appends the transitions with the label that m enables.
func (x *Index) Enabled(found []petri.Transition, m petri.Multiset, label Label) []petri.Transition {
	found, steps := x.enabled(found, m, label)
	x.Meter.Charge(1 + steps/2)
	return found
}

// Witness returns a transition with the label that m enables. It charges nothing, so that asking on
// an observer's behalf does not change the search.
func (x *Index) Witness(m petri.Multiset, label Label) (petri.Transition, bool) {
	if found, _ := x.enabled(nil, m, label); len(found) > 0 {
		return found[0], true
	}
	return 0, false
}

func (x *Index) enabled(found []petri.Transition, m petri.Multiset, label Label) (_ []petri.Transition, steps int) {
	sources := x.labelled(x.sources, label)
	found, steps = append(found, sources...), len(m)+len(sources)
	for _, term := range m {
		x.dense[term.Place] = term.Count
	}
	for _, term := range m {
		watchers := x.labelled(x.watchers.of(term.Place), label)
		steps += len(watchers) / 2
	candidates:
		for _, t := range watchers {
			for _, in := range x.arcs[t].pre {
				if x.dense[in.Place] < in.Count {
					continue candidates
				}
			}
			found = append(found, t)
		}
	}
	for _, term := range m {
		x.dense[term.Place] = 0
	}
	return found, steps
}

func (x *Index) labelled(sorted []petri.Transition, label Label) []petri.Transition {
	if label == AllLabels {
		return sorted
	}
	lo, hi := 0, len(sorted)
	for lo < hi {
		if mid := (lo + hi) / 2; x.Label(sorted[mid]) < label {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	for hi < len(sorted) && x.Label(sorted[hi]) == label {
		hi++
	}
	return sorted[lo:hi]
}

func (x *Index) rarestInput(t petri.Transition) petri.Multiset {
	pre, best := x.Pre(t), 0
	for i, in := range pre {
		if len(x.Consumers(in.Place)) < len(x.Consumers(pre[best].Place)) {
			best = i
		}
	}
	return pre[best:min(best+1, len(pre))]
}
