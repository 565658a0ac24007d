// Package netindex finds the transitions that attack or answer a marking without a scan of the net.
//
// [Tables] are fixed and shared. An [Index] adds one search's meter and scratch space. It charges for
// a table when it first uses it, whoever built it, so a budget goes as far on new tables as on old.
package netindex

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Label numbers a net's labels in order of first use.
type Label int32

// AllLabels matches every label.
const AllLabels Label = -1

// Index is a net with its lookup tables. It serves one goroutine.
type Index struct {
	*petri.Net
	Meter  *budget.Meter
	Labels []petri.Label // by Label

	tables               *Tables
	firing               firing
	consumers, producers lists // empty until first used

	dense []petri.Count // by place; zero between calls
	seen  []uint64      // by transition: the latest call of Attacks that met it
	calls uint64
}

// New indexes a valid net for one search.
func New(net *petri.Net, meter *budget.Meter) *Index { return NewTables(net).Index(meter) }

// Index returns a view of the tables that charges the meter.
func (t *Tables) Index(meter *budget.Meter) *Index {
	meter.Hold(firingBytes(t.net) + 8*len(t.net.Places))
	meter.Charge(len(t.net.Places) + 5*len(t.net.Transitions))
	x := &Index{Net: t.net, Meter: meter, tables: t, firing: t.firing(), dense: make([]petri.Count, len(t.net.Places))}
	x.Labels = x.firing.Labels
	return x
}

// Pre returns the preset of t.
func (x *Index) Pre(t petri.Transition) petri.Multiset { return x.Transitions[t].Pre }

// Post returns the postset of t.
func (x *Index) Post(t petri.Transition) petri.Multiset { return x.Transitions[t].Post }

// Label returns the label of t.
func (x *Index) Label(t petri.Transition) Label { return x.firing.labels[t] }

// Has reports whether t has the label.
func (x *Index) Has(t petri.Transition, label Label) bool {
	return label == AllLabels || x.Label(t) == label
}

// HasSources reports whether some transition has an empty preset.
func (x *Index) HasSources() bool { return len(x.firing.sources) > 0 }

// Effect returns how a firing of t changes the count on p.
func (x *Index) Effect(t petri.Transition, p petri.Place) petri.Count {
	return x.Post(t).Count(p) - x.Pre(t).Count(p)
}

// Consumers returns the transitions with p in their preset.
func (x *Index) Consumers(p petri.Place) []petri.Transition {
	if x.consumers.start == nil {
		x.consumers = x.load(x.tables.consumers)
	}
	return x.consumers.of(p)
}

// Producers returns the transitions with p in their postset.
func (x *Index) Producers(p petri.Place) []petri.Transition {
	if x.producers.start == nil {
		x.producers = x.load(x.tables.producers)
	}
	return x.producers.of(p)
}

func (x *Index) load(table func() lists) lists {
	x.Meter.Hold(listBytes(x.Net))
	return table()
}

// ByLabel makes a list of the transitions with each label. The caller keeps it, and accounts for it.
func (x *Index) ByLabel() [][]petri.Transition {
	byLabel := make([][]petri.Transition, len(x.Labels))
	for t, label := range x.firing.labels {
		byLabel[label] = append(byLabel[label], petri.Transition(t))
	}
	return byLabel
}

// SameLabelPairs counts the ordered pairs of transitions that have the same label and are listed under
// the same place. It estimates how many answers there are to compare, over all attacks on all places.
func (x *Index) SameLabelPairs() (pairs int) {
	for p := range x.Places {
		watchers := x.firing.watchers.of(petri.Place(p))
		for len(watchers) > 0 {
			alike := len(x.labelled(watchers, x.Label(watchers[0])))
			pairs += alike * alike
			watchers = watchers[alike:]
		}
	}
	return pairs
}

// Attacks appends, once each, the transitions that can trouble a pair by firing from m in some context.
//
// The rest take from m only tokens that the other side has too, and give them all back. Each answers
// itself, and the results are the pair with the same tokens added to both sides.
func (x *Index) Attacks(found []petri.Transition, m, other petri.Multiset) []petri.Transition {
	if x.seen == nil {
		x.Meter.Hold(8 * len(x.Transitions))
		x.seen = make([]uint64, len(x.Transitions))
	}
	x.calls++
	for _, term := range m {
		consumers, shared := x.Consumers(term.Place), other.Count(term.Place)
		x.Meter.Charge(1 + len(consumers)/2)
		for _, t := range consumers {
			if x.seen[t] == x.calls || shared > 0 && x.onlyReads(t, term, shared) {
				continue
			}
			x.seen[t] = x.calls
			found = append(found, t)
		}
	}
	return found
}

// onlyReads reports whether t takes no more of a term's tokens than are shared, and gives them back.
func (x *Index) onlyReads(t petri.Transition, term petri.Term, shared petri.Count) bool {
	taken := min(term.Count, x.Pre(t).Count(term.Place))
	return taken <= min(shared, x.Post(t).Count(term.Place))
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
	found, _ := x.enabled(nil, m, label)
	if len(found) == 0 {
		return 0, false
	}
	return found[0], true
}

func (x *Index) enabled(found []petri.Transition, m petri.Multiset, label Label) (_ []petri.Transition, steps int) {
	sources := x.labelled(x.firing.sources, label)
	found = append(found, sources...)
	steps = len(m) + len(sources)
	for _, term := range m {
		x.dense[term.Place] = term.Count
	}
	for _, term := range m {
		watchers := x.labelled(x.firing.watchers.of(term.Place), label)
		steps += len(watchers) / 2
	candidates:
		for _, t := range watchers {
			for _, in := range x.Pre(t) {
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

// labelled returns the part of a list, sorted by label, that has this one. The bisection is written
// out because this is the search's hottest loop.
func (x *Index) labelled(sorted []petri.Transition, label Label) []petri.Transition {
	if label == AllLabels {
		return sorted
	}
	lo, hi := 0, len(sorted)
	for lo < hi {
		mid := (lo + hi) / 2
		if x.Label(sorted[mid]) < label {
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
