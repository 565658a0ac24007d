// Package formula builds and evaluates the formulas that refute pairs.
//
// Equivalent markings agree on every formula, so a refutation depends on no assumption and is kept
// for good. The formulas of a search form one DAG, in which equal formulas share a node.
package formula

import (
	"slices"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Formula is a node of a [Table], or its negation if negative.
type Formula int32

// None is no formula.
const None Formula = 0

// Not returns the negation. The negation of [None] is None.
func (f Formula) Not() Formula { return -f }

// NotIf negates f on a condition. It turns a formula that holds of one side only into one that holds of
// the left only, and back.
func (f Formula) NotIf(condition bool) Formula {
	if condition {
		return -f
	}
	return f
}

// Negated reports whether f is the negation of its node.
func (f Formula) Negated() bool { return f < 0 }

func (f Formula) positive() Formula { return max(f, -f) }

// Kind says what a node states, once its tokens are added.
type Kind uint8

// The kinds, which [proof.Formula] defines.
const (
	Fire Kind = iota
	Run
	Halt
	Distance
	Witnessed // see FromWitness
)

// Node is a formula that is not a negation.
type Node struct {
	Add     petri.Multiset
	Then    []Formula      // for Fire
	Firings petri.Count    // for the other kinds
	Measure MeasureID      // for Distance
	Witness *Witness       // for Witnessed
	Label   netindex.Label // for Fire, Run and Halt
	Kind    Kind

	AddsLater bool // it adds tokens after a firing
	Depth     proof.Depth
}

// Adds reports whether the formula adds tokens anywhere.
func (n *Node) Adds() bool { return n.AddsLater || len(n.Add) > 0 }

// Table holds the formulas of one search.
type Table struct {
	Stepper *silent.Stepper // set in a weak table only

	net      *netindex.Index
	meter    *budget.Meter
	nodes    []*Node
	shared   *scratch.Table[Formula]
	measures *Measures
	measured bool // measures is set, even if it is nil
	runs     *explorer
	lives    *scratch.Table[petri.Count] // see Lifetime
	evaluator
}

// NewTable returns an empty table. Evaluation rewrites markings by the lemmas, which must be proved.
func NewTable(net *netindex.Index, proved *rewrite.Set) *Table {
	return &Table{
		net: net, meter: net.Meter,
		nodes:  []*Node{None: nil},
		shared: scratch.NewTable[Formula](net.Meter),
		runs:   newExplorer(net),
		lives:  scratch.NewCache[petri.Count](net.Meter),
		evaluator: evaluator{
			proved: proved, arena: scratch.NewArena(net.Meter), memo: scratch.NewCache[truth](net.Meter),
		},
	}
}

// Measures returns the net's measures, which it works out on first use. There are none unless the net
// is communication-free.
func (t *Table) Measures() *Measures {
	if !t.measured && t.net.CommunicationFree() {
		t.measures = newMeasures(t.net)
	}
	t.measured = true
	return t.measures
}

// Net returns the net on which the formulas are evaluated.
func (t *Table) Net() *netindex.Index { return t.net }

// IsTrace reports whether f says only that one sequence of labels is possible, or that it is not.
func (t *Table) IsTrace(f Formula) bool {
	for n := t.Node(f); n.Kind == Fire && len(n.Add) == 0; n = t.Node(n.Then[0]) {
		if len(n.Then) != 1 || n.Then[0].Negated() {
			return len(n.Then) == 0
		}
	}
	return false
}

// Node returns the node of f, which the caller must not change.
func (t *Table) Node(f Formula) *Node { return t.nodes[f.positive()] }

// Refutes reports whether f is of a kind that can refute a pair in the scope.
func (t *Table) Refutes(f Formula, scope equiv.Scope) bool {
	if f == None {
		return false
	}
	n := t.Node(f)
	return n.Depth <= scope.Depth && (!scope.Whole || !n.Adds())
}

// Fire returns "add the context; then some firing with the label reaches a marking where all hold".
func (t *Table) Fire(context petri.Multiset, label netindex.Label, then []Formula) Formula {
	n := Node{Add: context, Label: label, Then: then}
	for _, f := range then {
		n.Depth = max(n.Depth, t.Node(f).Depth)
		n.AddsLater = n.AddsLater || t.Node(f).Adds()
	}
	n.Depth = deeper(n.Depth)
	return t.intern(n)
}

// InContext returns "add the context; then f".
func (t *Table) InContext(context petri.Multiset, f Formula) Formula {
	n := *t.Node(f)
	n.Add = budget.Must(n.Add.Add(context))
	return t.intern(n).NotIf(f.Negated())
}

// deeper adds one to a depth, unless it is unlimited.
func deeper(d proof.Depth) proof.Depth { return min(d, equiv.Unlimited-1) + 1 }

// intern returns the one formula that has this node. It copies what may be in an arena. Witnesses are
// too few to be worth sharing.
func (t *Table) intern(n Node) Formula {
	key := scratch.KeyOf(n.Add).And(uint64(n.Kind), uint64(n.Label)).And(uint64(n.Firings), uint64(n.Measure))
	for _, f := range n.Then {
		key = key.And(uint64(f), 0)
	}
	if f := t.shared.Get(key); f != None && n.Kind != Witnessed {
		return f
	}
	t.meter.Hold(int(unsafe.Sizeof(n)) + 16 + scratch.TermBytes*len(n.Add) + 4*len(n.Then))
	kept := n
	kept.Add, kept.Then = slices.Clone(n.Add), slices.Clone(n.Then)
	t.nodes = append(t.nodes, &kept)
	f := Formula(len(t.nodes) - 1)
	t.shared.Put(key, f)
	return f
}
