package traces

// A walk fires one side's transitions, and keeps track of all that the other side could have done. It
// prefers transitions that have seldom fired, so that it gets to every corner of a net, an edited one too.

import (
	"math/bits"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// leastShortening is worth spending even on a trace that was found at once: some tens of milliseconds.
const leastShortening budget.Work = 1 << 20

// game is a walk in progress.
type game struct {
	*Search
	marking  petri.Multiset
	defender set
	firings  []petri.Transition
	offered  []bool
}

func (s *Search) newGame(side proof.Side) *game {
	offered := make([]bool, len(s.net.Labels))
	return &game{Search: s, marking: s.pair[side], defender: s.start(side.Other()), offered: offered}
}

// fire reports whether the defender can follow.
func (g *game) fire(t petri.Transition) bool {
	g.meter.Charge(4 + len(g.marking)/2)
	g.marking = budget.Must(g.net.Transitions[t].Fire(g.marking))
	g.firings = append(g.firings, t)
	if label := g.net.Label(t); label != g.stepper.Silent {
		g.defender = g.after(g.defender, label)
	}
	return len(g.defender.markings) > 0
}

// unmatched returns one of the transitions whose label the defender cannot show next.
func (g *game) unmatched(enabled []petri.Transition) (petri.Transition, bool) {
	silently := g.offers(g.defender, g.offered)
	for _, t := range enabled {
		label := g.net.Label(t)
		if label == g.stepper.Silent || g.offered[label] {
			continue
		}
		if !silently || !g.canShow(label) {
			return t, true
		}
		g.offered[label] = true
	}
	return 0, false
}

func (g *game) canShow(label netindex.Label) bool {
	for _, m := range g.defender.markings {
		for range g.stepper.Steps(m, label, silent.Options{}) {
			return true
		}
	}
	return false
}

// walk returns firings of one side whose labels the other cannot show, or nil.
func (s *Search) walk(side proof.Side) []petri.Transition {
	// Short walks and narrow sets are cheap, so they are tried most often, as in Luby's restarts.
	effort := bits.TrailingZeros(uint(s.Walks+1) / 2)
	length, width := 64<<effort, 16<<effort
	g := s.newGame(side)
	var enabled []petri.Transition
	for len(g.firings) < length && len(g.defender.markings) <= width {
		enabled = s.net.Enabled(enabled[:0], g.marking, netindex.AllLabels)
		if len(enabled) == 0 {
			break
		}
		t, found := g.unmatched(enabled)
		if found {
			return append(g.firings, t)
		}
		g.fire(s.choose(enabled))
	}
	return nil
}

// choose takes the least fired of some random candidates.
func (s *Search) choose(enabled []petri.Transition) petri.Transition {
	best := enabled[s.random.IntN(len(enabled))]
	for range s.random.IntN(2 * len(enabled)) {
		t := enabled[s.random.IntN(len(enabled))]
		if s.fired[t] < s.fired[best] {
			best = t
		}
	}
	s.meter.Charge(len(enabled) / 2)
	s.fired[best]++
	return best
}

// shorten leaves out ever smaller stretches of a walk, for as long as the defender still fails.
func (s *Search) shorten(side proof.Side, firings []petri.Transition, work budget.Work) Trace {
	end := s.meter.Work() + work
	for size := len(firings) / 2; size > 0 && s.meter.Work() < end; {
		before := len(firings)
		for at := len(firings) - size; at >= 0 && s.meter.Work() < end; at = min(at, len(firings)) - size {
			s.briefly(work/4, func() {
				shorter := s.replay(side, slices.Concat(firings[:at], firings[at+size:]))
				if shorter != nil {
					firings = shorter
				}
			})
		}
		if size > 1 || len(firings) == before {
			size /= 2
		}
	}
	trace := Trace{Side: side}
	for _, t := range firings {
		if s.net.Label(t) != s.stepper.Silent {
			trace.Labels = append(trace.Labels, s.net.Label(t))
		}
	}
	return trace
}

// replay fires those of the transitions that are enabled in their turn, until the defender fails.
func (s *Search) replay(side proof.Side, firings []petri.Transition) []petri.Transition {
	g := s.newGame(side)
	for _, t := range firings {
		s.meter.Charge(1)
		if !g.marking.Covers(s.net.Pre(t)) {
			continue
		}
		followed := g.fire(t)
		if !followed {
			return g.firings
		}
	}
	return nil
}
