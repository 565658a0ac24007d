// Package silent finds weak steps: any silent firings, then a label, then any silent firings.
//
// There may be exponentially or infinitely many, so they come one at a time. Before the label, only the
// silent firings that can help to enable it are tried, by the stubborn sets of proof/weak.go.
package silent

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// None is the silent label of a net that has none, and of any net under a strong relation.
const None netindex.Label = -2

// LabelIn returns the number of [petri.Tau] among a net's labels, or [None].
func LabelIn(labels []petri.Label) netindex.Label {
	if at := slices.Index(labels, petri.Tau); at >= 0 {
		return netindex.Label(at)
	}
	return None
}

// Stepper finds the weak steps of one net. Its sequences may be nested.
type Stepper struct {
	Silent netindex.Label

	net      *netindex.Index
	labelled [][]petri.Transition // by label
	included []uint64             // by transition: the latest stubborn set that had it
	sets     uint64
	members  []petri.Transition
}

// NewStepper takes the label that is silent.
func NewStepper(net *netindex.Index, silent netindex.Label) *Stepper {
	net.Meter.Hold(16*len(net.Transitions) + 24*len(net.Labels))
	return &Stepper{Silent: silent, net: net, labelled: net.ByLabel(), included: make([]uint64, len(net.Transitions))}
}

// Step is a weak step, or the start of one.
type Step struct {
	Result  petri.Multiset
	before  *Step // nil for the empty sequence
	last    petri.Transition
	arrived bool // the label has fired, or is silent
}

// Sequence returns the firings.
func (s *Step) Sequence() []petri.Transition {
	sequence := []petri.Transition{}
	for ; s.before != nil; s = s.before {
		sequence = append(sequence, s.last)
	}
	slices.Reverse(sequence)
	return sequence
}

// Options says which weak steps are wanted.
type Options struct {
	// Trailing asks for all of them. Otherwise each ends with its label, and every other result is a
	// silent sequence away from one of theirs.
	Trailing bool
	// Shortest keeps them in order of length. Otherwise the search also dives, as the verifier does.
	Shortest bool
	// Enter, if set, is asked about each marking before the label, and can leave out the steps through it.
	Enter func(petri.Multiset) bool
}

// Steps yields one weak step for each result.
func (s *Stepper) Steps(m petri.Multiset, label netindex.Label, options Options) iter.Seq[*Step] {
	return func(yield func(*Step) bool) {
		w := walk{Options: options, meter: s.net.Meter, visible: label != s.Silent, seen: map[scratch.Key]struct{}{}}
		defer func() { w.meter.Hold(-w.bytes) }()
		w.reach(&Step{Result: m, arrived: !w.visible})
		var firings []petri.Transition
		for len(w.todo) > 0 {
			at := w.take()
			if at.arrived && !yield(at) {
				return
			}
			firings = firings[:0]
			switch {
			case !at.arrived:
				firings = s.towards(firings, at.Result, label)
			case w.Trailing:
				firings = s.net.Enabled(firings, at.Result, s.Silent)
			}
			for _, t := range firings {
				result := make(petri.Multiset, 0, len(at.Result)+len(s.net.Post(t)))
				result = scratch.AppendReplace(result, at.Result, s.net.Pre(t), s.net.Post(t), 1)
				w.reach(&Step{result, at, t, at.arrived || s.net.Label(t) != s.Silent})
			}
		}
	}
}

// walk is one search for weak steps.
type walk struct {
	Options
	meter   *budget.Meter
	visible bool
	todo    []*Step
	seen    map[scratch.Key]struct{}
	taken   uint
	bytes   int
}

func (w *walk) reach(step *Step) {
	w.meter.Charge(6 + len(step.Result)/2)
	key := scratch.KeyOf(step.Result)
	if step.arrived {
		key = key.And(1, 1)
	}
	if _, seen := w.seen[key]; seen {
		return
	}
	bytes := 96 + scratch.TermBytes*cap(step.Result)
	w.bytes += bytes
	w.meter.Hold(bytes)
	w.seen[key] = struct{}{}
	if w.Enter == nil || step.arrived && w.visible || w.Enter(step.Result) {
		w.todo = append(w.todo, step)
	}
}

// take goes breadth first and depth first in ever longer turns.
func (w *walk) take() (step *Step) {
	const firstTurn = 64
	w.taken++
	if w.Shortest || bits.Len(w.taken/firstTurn)%2 == 0 {
		step, w.todo = w.todo[0], w.todo[1:]
	} else {
		step, w.todo = w.todo[len(w.todo)-1], w.todo[:len(w.todo)-1]
	}
	return step
}
