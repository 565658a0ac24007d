package fast

// Under a weak relation the defender may answer with a weak step, and formulas are weak. A tableau that
// closes this way proves nothing yet: with p -tau-> x -a->, the lemmas p = x and p = 0 close each other.
// So a goal that is closed by a sequence keeps its lemma in doubt. When no goal is open, those sequences
// join the net as shortcuts, and the question is asked again with them as attacks and as answers. The
// yes comes once a tableau closes with single transitions alone.

import (
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// weakTechniques are those that count no firings.
const weakTechniques = Generalise | Lift | Colours | Killers | SmallLemmas | Restarts

// firstBreadth is how many weak answers a goal looks at, until it has lost them all.
const firstBreadth = 16

// weakness is what a weak search has beyond a strong one.
type weakness struct {
	base      *netindex.Index      // the net without shortcuts
	shortcuts [][]petri.Transition // their sequences; the transitions follow those of the base
	kept      int                  // how many of them a yes rests on
	bytes     int                  // held for the net with them
	breadth   int
	truncated bool // the latest goal had more answers than that
}

// NewWeak returns a search for the weak relations, which has no depths.
func NewWeak(net *netindex.Index, observer event.Observer) *Search {
	s := New(net, observer)
	s.Without = AllTechniques &^ weakTechniques
	s.Formulas.Weaken()
	s.weak = &weakness{base: net, breadth: firstBreadth}
	s.trace.sequenceOf = s.sequenceOf
	return s
}

// Current reports whether a yes can still be certified. A weak search gives up its lemmas whenever its
// shortcuts change, so an earlier yes may have to be asked for again.
func (s *Search) Current(o Outcome) bool { return o.Verdict != proof.Equivalent || o.net == s.net }

// addWeakAnswers adds to a goal's children those that no single transition gives, and stops at one that joins.
func (s *Search) addWeakAnswers(g *goal, attacked chain, other petri.Multiset, scope equiv.Scope) (joined bool) {
	b, direct, met := &s.buffers, len(s.buffers.children), 0
	s.weak.truncated = false
	options := silent.Options{Trailing: true, Shortest: true}
	for step := range s.Formulas.Stepper.Steps(other, s.net.Label(g.attack), options) {
		met++
		if met > direct+s.weak.breadth {
			s.weak.truncated = true
			break
		}
		s.meter.Charge(direct / 2)
		same := func(c child) bool { return c.sides[defender].start.Equal(step.Result) }
		if slices.ContainsFunc(b.children[:direct], same) {
			continue
		}
		answered := s.normalise(step.Result, scope)
		c := child{sides: [2]chain{attacked, answered}, scope: scope, sequence: step}
		distance := scratch.Distance(attacked.end, answered.end)
		c.distance = scratch.Rank{Major: int64(distance), Minor: int64(direct + met)}
		b.children = append(b.children, c)
		if c.joined() {
			return true
		}
	}
	return false
}

// widen is for a goal that has lost the answers it looked at. It reports whether there is another,
// which the formula of the lost ones does not rule out.
func (s *Search) widen(g *goal, lost formula.Formula) bool {
	if s.weak == nil || !s.weak.truncated || !s.Formulas.Holds(lost, g.owner.pair()[g.side.Other()]) {
		return false
	}
	s.weak.breadth *= 2
	return true
}

// takeShortcuts makes transitions of the sequences that the closed question rests on, and starts again.
func (s *Search) takeShortcuts() {
	shortcuts := slices.Clone(s.weak.shortcuts)
	taken := map[string]bool{}
	for _, l := range s.lemmas.assumed {
		for i := range l.goals {
			if step := l.goals[i].sequence; step != nil {
				sequence := step.Sequence()
				s.meter.Charge(4 + len(sequence))
				id := s.spell(sequence)
				if !taken[id] {
					taken[id] = true
					shortcuts = append(shortcuts, sequence)
				}
			}
		}
	}
	s.setShortcuts(shortcuts)
	s.meter.Stats.Restarts++
	s.trace.restart(s.question, s.plan.String())
}

// dropIdleShortcuts takes back those that no yes rests on, since each is an attack on every later lemma.
func (s *Search) dropIdleShortcuts() {
	if s.weak == nil {
		return
	}
	s.weak.breadth = firstBreadth
	if len(s.weak.shortcuts) > s.weak.kept {
		s.setShortcuts(s.weak.shortcuts[:s.weak.kept])
	}
}

// setShortcuts gives up all lemmas, since none has met the attacks of the new net.
func (s *Search) setShortcuts(shortcuts [][]petri.Transition) {
	w := s.weak
	net := *w.base.Net
	net.Transitions = slices.Clip(net.Transitions)
	ids := map[string]bool{"": true}
	for _, t := range net.Transitions {
		ids[t.ID] = true
	}
	for _, sequence := range shortcuts {
		t := s.compose(sequence)
		t.ID = s.spell(sequence)
		for ids[t.ID] {
			t.ID += "'"
		}
		ids[t.ID] = true
		net.Transitions = append(net.Transitions, t)
	}
	s.meter.Charge(2 * len(net.Transitions))
	bytes := 256 * len(net.Transitions)
	s.meter.Hold(bytes - w.bytes)
	w.bytes = bytes
	index := func() *netindex.Index {
		defer s.meter.Release(s.meter.Held()) // the estimate above covers it, also if the turn ends here
		return netindex.New(&net, s.meter)
	}()

	s.lemmas.forget(&s.root)
	s.lemmas.dropProved()
	w.shortcuts = shortcuts
	s.net, s.trace.net, s.refuter.net = index, index, index
	if s.trace.observer != nil {
		s.trace.observer.Observe(event.Stage{Method: "adding shortcuts for weak answers", Net: &net})
	}
}

// compose returns the transition that does what a sequence does, with the least preset.
func (s *Search) compose(sequence []petri.Transition) petri.TransitionInfo {
	whole := petri.TransitionInfo{Label: petri.Tau}
	for _, t := range sequence {
		next := s.net.Transitions[t]
		if next.Label != petri.Tau {
			whole.Label = next.Label
		}
		s.meter.Charge(4 + len(whole.Pre) + len(whole.Post))
		whole.Pre = budget.Must(whole.Pre.Add(next.Pre.Sub(whole.Post)))
		whole.Post = budget.Must(whole.Post.Sub(next.Pre).Add(next.Post))
	}
	return whole
}

// spell names a shortcut after its sequence, as in "(t1; t2)".
func (s *Search) spell(sequence []petri.Transition) string {
	return "(" + strings.Join(s.ids(sequence), "; ") + ")"
}

func (s *Search) ids(sequence []petri.Transition) (ids []string) {
	for _, t := range sequence {
		ids = append(ids, s.net.Transitions[t].ID)
	}
	return ids
}

// sequenceOf returns an answer as transitions of the net without shortcuts.
func (s *Search) sequenceOf(c *child) []petri.Transition {
	shortcut := int(c.answer) - len(s.weak.base.Transitions)
	switch {
	case c.sequence != nil:
		return c.sequence.Sequence()
	case shortcut >= 0:
		return s.weak.shortcuts[shortcut]
	}
	return []petri.Transition{c.answer}
}

// weaken makes a certificate's claims weak, and adds the shortcuts that its lemmas have met.
func (s *Search) weaken(c *proof.Certificate) {
	for i := range c.Claims {
		c.Claims[i].Weak = true
	}
	var step proof.Step
	for i, sequence := range s.weak.shortcuts {
		id := s.net.Transitions[len(s.weak.base.Transitions)+i].ID
		step.Shortcuts = append(step.Shortcuts, proof.Shortcut{ID: id, Sequence: s.ids(sequence)})
	}
	if len(step.Shortcuts) > 0 && len(c.Lemmas) > 0 {
		c.Steps = []proof.Step{step}
	}
}
