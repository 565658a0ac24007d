package formula

import (
	"errors"

	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Witness is a [proof.Witness] by index.
type Witness struct {
	Phases  []Phase
	Refusal *Refusal
}

// Phase is a part of a witness's trace.
type Phase struct {
	Add     petri.Multiset
	Firings []Firing
	Weights []petri.Count // by place
}

// Firing is a transition that fires some times in a row.
type Firing struct {
	Transition petri.Transition
	Times      petri.Count
}

// Refusal ends a trace: with these tokens added, the label is disabled.
type Refusal struct {
	Add   petri.Multiset
	Label netindex.Label
}

var errWitnessed = errors.New("a witness was evaluated like a formula")

// FromWitness returns "the marking has this trace", and takes the witness over. Its firings show that of
// one side of a pair, and its weights rule it out for the other. Of other markings they may show neither,
// so the formula cannot be evaluated, and serves only to refute a question.
func (t *Table) FromWitness(w *Witness) Formula {
	n := Node{Kind: Witnessed, Witness: w, Add: w.Phases[0].Add}
	w.Phases[0].Add = nil
	for _, phase := range w.Phases {
		t.meter.Hold(8*len(phase.Weights) + scratch.TermBytes*(len(phase.Add)+len(phase.Firings)))
		n.AddsLater = n.AddsLater || len(phase.Add) > 0
		for _, firing := range phase.Firings {
			n.Depth += min(proof.Depth(firing.Times), equiv.Unlimited-n.Depth)
		}
	}
	if w.Refusal != nil {
		n.AddsLater = n.AddsLater || len(w.Refusal.Add) > 0
		n.Depth = deeper(n.Depth)
	}
	return t.intern(n)
}

// ExportWitness returns the witness of a formula that holds of a pair's left side only.
func (t *Table) ExportWitness(f Formula) *proof.Witness {
	n, net := t.Node(f), t.net.Net
	out := &proof.Witness{}
	if f.Negated() {
		out.Side = proof.Right
	}
	for _, phase := range n.Witness.Phases {
		t.meter.Charge(len(phase.Weights) + len(phase.Firings))
		row := proof.Phase{Add: proof.TokensOf(net, phase.Add), Weights: proof.Tokens{}}
		for _, firing := range phase.Firings {
			id := net.Transitions[firing.Transition].ID
			row.Firings = append(row.Firings, proof.Firing{Transition: id, Times: firing.Times})
		}
		for p, weight := range phase.Weights {
			if weight != 0 {
				row.Weights[net.Places[p].ID] = weight
			}
		}
		out.Phases = append(out.Phases, row)
	}
	out.Phases[0].Add = proof.TokensOf(net, n.Add)
	if refusal := n.Witness.Refusal; refusal != nil {
		out.Refusal = &proof.Refusal{Add: proof.TokensOf(net, refusal.Add), Label: t.net.Labels[refusal.Label]}
	}
	return out
}
