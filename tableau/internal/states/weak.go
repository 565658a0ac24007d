package states

// Weak steps are many, so the graph is first made small: silent cycles collapse, and then the states that
// are branching bisimilar, which implies weakly bisimilar. Only that quotient is refined by weak steps.
//
// The verifier knows only the branching check. Where the two markings are weakly bisimilar but no more,
// the certificate adds shortcuts to the quotient until the weak partition passes that check too.

import (
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/partition"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// reduced is a graph with no silent cycle, whose silent edges all lead to smaller states.
type reduced struct {
	*partition.Graph
	of []partition.State // by state of the graph that it was made from
}

func (e *Engine) collapse(g *partition.Graph) reduced {
	components := g.SilentComponents(e.meter, e.space.silent)
	return reduced{g.Merge(e.meter, components, e.space.silent), components}
}

// through maps states through one more merging.
func through(first, second []partition.State) []partition.State {
	for s := range first {
		first[s] = second[first[s]]
	}
	return first
}

func (e *Engine) judgeWeakly() Outcome {
	tau := e.space.silent
	acyclic := e.collapse(&e.space.Graph)
	branching := partition.NewRefiner(e.meter, acyclic.Graph, partition.Branching, tau)
	for !branching.Stable() {
		branching.Refine()
	}
	quotient := e.collapse(acyclic.Merge(e.meter, branching.Of, tau)) // only to put the classes in order
	class := through(through(acyclic.of, branching.Of), quotient.of)
	outcome := Outcome{Steps: []proof.Step{{Quotient: &proof.Quotient{}}}, Classes: classesOf(class)}

	left, right := class[e.space.roots[proof.Left]], class[e.space.roots[proof.Right]]
	if left == right {
		outcome.Verdict = proof.Equivalent
		return outcome
	}
	weak := partition.NewRefiner(e.meter, quotient.Graph, partition.Weak, tau)
	for !weak.Stable() && weak.Of[left] == weak.Of[right] {
		weak.Refine()
	}
	if weak.Of[left] == weak.Of[right] {
		outcome.Verdict = proof.Equivalent
		e.complete(&outcome, quotient.Graph, weak.Of, left, right)
		return outcome
	}
	if e.formulas == nil {
		return Outcome{}
	}
	moves := func(s partition.State) []partition.Edge { return e.saturate(quotient.Graph, s).moves }
	outcome.Verdict, outcome.Formula = proof.NotEquivalent, weak.Distinguish(e.formulas, moves, left, right)
	// The quotient is a long list, which a formula needs only if it is slow to evaluate on the net itself.
	evaluate := func() { e.formulas.Separating(outcome.Formula, e.pair[proof.Left], e.pair[proof.Right]) }
	const leastWork = 100_000
	ending := e.meter.Try(e.spent+leastWork, evaluate)
	if ending == budget.Finished {
		outcome.Steps, outcome.Classes = nil, nil
	}
	return outcome
}

// saturation is the weak steps from one state, shortest first.
type saturation struct {
	moves  []partition.Edge
	before []int32          // by move: the move that it extends
	last   []partition.Edge // by move: the edge by which it does
}

func (e *Engine) saturate(g *partition.Graph, from partition.State) saturation {
	tau := e.space.silent
	s := saturation{moves: []partition.Edge{{Label: tau, To: from}}, before: []int32{0}, last: []partition.Edge{{}}}
	seen := map[partition.Edge]bool{s.moves[0]: true}
	defer e.meter.Release(e.meter.Held())
	for i := 0; i < len(s.moves); i++ {
		at := s.moves[i]
		e.meter.Hold(64)
		e.meter.Charge(1 + 2*len(g.From(at.To)))
		for _, edge := range g.From(at.To) {
			next := edge
			if edge.Label == tau {
				next.Label = at.Label
			}
			if (edge.Label == tau || at.Label == tau) && !seen[next] {
				seen[next] = true
				s.moves, s.before, s.last = append(s.moves, next), append(s.before, int32(i)), append(s.last, edge)
			}
		}
	}
	return s
}

// automaton is a quotient as the verifier builds it: a net with one token.
type automaton struct {
	petri.Net
	labels []petri.Label
}

func tokenOn(s partition.State) petri.Multiset {
	return petri.Multiset{{Place: petri.Place(s), Count: 1}}
}

func (a *automaton) id(from partition.State, e partition.Edge) string {
	return fmt.Sprintf("c%d %s c%d", from+1, a.labels[e.Label], e.To+1)
}

func (a *automaton) add(from partition.State, e partition.Edge) string {
	t := petri.TransitionInfo{ID: a.id(from, e), Label: a.labels[e.Label], Pre: tokenOn(from), Post: tokenOn(e.To)}
	a.Transitions = append(a.Transitions, t)
	return t.ID
}

// complete adds the shortcuts and the second quotient that prove a weak yes.
func (e *Engine) complete(outcome *Outcome, g *partition.Graph, block []partition.Block, left, right partition.State) {
	tau := e.space.silent
	a := automaton{Net: petri.Net{Places: make([]petri.PlaceInfo, g.Size())}, labels: e.space.labels}
	exits := g.Merge(e.meter, block, tau)
	var shortcuts []proof.Shortcut
	for s := range g.Size() {
		e.meter.Hold(192 * len(g.From(s)))
		e.meter.Charge(8*len(g.From(s)) + len(exits.From(block[s])))
		missing := map[partition.Edge]bool{}
		for _, exit := range exits.From(block[s]) {
			missing[exit] = true
		}
		for _, edge := range g.From(s) {
			a.add(s, edge)
			delete(missing, partition.Edge{Label: edge.Label, To: block[edge.To]})
		}
		// A state with a silent edge inside its block can do all that the state at the end can.
		inert := func(edge partition.Edge) bool { return edge.Label == tau && block[edge.To] == block[s] }
		if len(missing) == 0 || slices.ContainsFunc(g.From(s), inert) {
			continue
		}
		steps := e.saturate(g, s)
		for i, move := range steps.moves {
			exit := partition.Edge{Label: move.Label, To: block[move.To]}
			if missing[exit] {
				delete(missing, exit)
				sequence := a.sequence(steps, int32(i))
				e.meter.Hold(256 + 48*len(sequence))
				shortcuts = append(shortcuts, proof.Shortcut{ID: a.add(s, move), Sequence: sequence})
			}
		}
	}
	outcome.Steps = append(outcome.Steps, proof.Step{Shortcuts: shortcuts}, proof.Step{Quotient: &proof.Quotient{}})
	order := newSpace(fast.Pair{tokenOn(left), tokenOn(right)}, nil, netindex.New(&a.Net, e.meter))
	order.explore(budget.Endless)
	for s := range order.Size() {
		outcome.Classes = append(outcome.Classes, proof.ClassID(block[order.unpack(s)[0].Place]+1))
	}
}

func (a *automaton) sequence(s saturation, move int32) (ids []string) {
	for ; move != 0; move = s.before[move] {
		ids = append(ids, a.id(s.moves[s.before[move]].To, s.last[move]))
	}
	slices.Reverse(ids)
	return ids
}
