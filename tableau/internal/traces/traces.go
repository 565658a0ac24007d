// Package traces looks for a sequence of labels that one marking can show and another cannot.
//
// It needs no finite state space, and such a trace is the plainest reason for a no. A breadth-first
// search finds the shortest. Walks reach a difference that lies too deep for that.
package traces

import (
	"math/rand/v2"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Trace is a sequence of visible labels that only one side has.
type Trace struct {
	Side   proof.Side
	Labels []netindex.Label
}

// Formula says that the trace is possible, or for the right side that it is not.
func (t Trace) Formula(formulas *formula.Table) formula.Formula {
	return formulas.Trace(t.Labels).NotIf(t.Side == proof.Right)
}

// Progress says how far a search has got.
type Progress struct {
	Agree   int  // the two have the same traces up to this length
	Walks   int  // longer ones that were tried
	AllSame bool // the two have the same traces, so there is nothing to find
	Found   bool // a walk has shown that they do not
}

// Search works in turns.
type Search struct {
	Progress

	net     *netindex.Index
	meter   *budget.Meter
	stepper *silent.Stepper
	pair    fast.Pair
	random  *rand.Rand
	fired   []int64 // by transition, over all walks
	enabled []petri.Transition
}

// New returns a search for weak traces if the table is weak.
func New(net *netindex.Index, formulas *formula.Table, pair fast.Pair) *Search {
	s := &Search{net: net, meter: net.Meter, stepper: formulas.Stepper, pair: pair, random: rand.New(rand.NewPCG(1, 1))}
	if s.stepper == nil {
		s.stepper = silent.NewStepper(net, silent.None)
	}
	net.Meter.Hold(8 * len(net.Transitions))
	s.fired = make([]int64, len(net.Transitions))
	return s
}

// Advance looks for about that much work, and then for as long again to shorten what it has found.
func (s *Search) Advance(work budget.Work) (trace Trace, found bool) {
	trace, found = s.Shortest(work / 4)
	if found || s.AllSame {
		return trace, found
	}
	for end := s.meter.Work() + work*3/4; s.meter.Work() < end; {
		side := proof.Side(s.Walks % 2)
		s.Walks++
		var firings []petri.Transition
		s.briefly(work/8, func() { firings = s.walk(side) })
		if firings != nil {
			s.Found = true
			return s.shorten(side, firings, max(work, leastShortening)), true
		}
	}
	return Trace{}, false
}

// briefly does some work within a limit, and gives back its memory.
func (s *Search) briefly(limit budget.Work, work func()) {
	defer s.meter.Release(s.meter.Held())
	s.meter.Charge(1)
	// No step holds more than this for a unit of work, so the limit also keeps within the memory budget.
	const bytesPerWork = 128
	if spare := s.meter.Spare(); spare != 0 {
		limit = min(limit, budget.Work(spare/bytesPerWork))
	}
	s.meter.Try(limit, work)
}

// set is all the markings that a side can be in after some trace, but for silent firings at the end.
type set struct {
	markings []petri.Multiset
	key      scratch.Key // the same in any order
}

func (s *Search) start(side proof.Side) set { return set{markings: []petri.Multiset{s.pair[side]}} }

// after returns where a set can be after one more label.
func (s *Search) after(from set, label netindex.Label) (to set) {
	seen := map[scratch.Key]bool{}
	for _, m := range from.markings {
		for step := range s.stepper.Steps(m, label, silent.Options{}) {
			key := scratch.KeyOf(step.Result)
			if !seen[key] {
				seen[key] = true
				s.meter.Hold(48 + scratch.TermBytes*cap(step.Result))
				to.markings = append(to.markings, step.Result)
				to.key = scratch.Key{Hi: to.key.Hi + key.Hi, Lo: to.key.Lo + key.Lo}
			}
		}
	}
	return to
}

// offers marks the visible labels that a set enables at once, and reports whether it can also fire silently.
func (s *Search) offers(from set, labels []bool) (silently bool) {
	clear(labels)
	s.meter.Charge(len(labels) / 32)
	for _, m := range from.markings {
		s.enabled = s.net.Enabled(s.enabled[:0], m, netindex.AllLabels)
		for _, t := range s.enabled {
			if s.net.Label(t) == s.stepper.Silent {
				silently = true
			} else {
				labels[s.net.Label(t)] = true
			}
		}
	}
	return silently
}
