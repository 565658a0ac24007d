// Package event describes what a search reports while it runs.
//
// The search grows a forest of pairs: the question's tree, and a tree for each lemma that stands
// apart from it. Folding the events over an empty forest gives the search's current one.
package event

import (
	"time"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Observer receives events on the goroutine that runs the search, which waits for each call.
// It may keep an event, but must not change its multisets.
type Observer interface {
	Observe(Event)
}

// ObserverFunc adapts a function to [Observer].
type ObserverFunc func(Event)

// Observe calls f.
func (f ObserverFunc) Observe(e Event) { f(e) }

// Event is one of [Open], [Expand], [Answer], [Reduce], [Identity], [Refute], [Withdraw], [Detach],
// [Restart], [Stage] and [Progress]. Later releases may add kinds, which an observer should ignore.
type Event interface{ event() }

// NodeID names a node. It is positive, and never reused within a search.
type NodeID uint64

// Node is a pair of resources in the tableau.
type Node struct {
	ID          NodeID
	Parent      NodeID // zero for a root
	Left, Right petri.Multiset
}

// Attack is a firing from one side of a pair, after Context is added to both.
type Attack struct {
	Side       proof.Side
	Transition petri.Transition
	Context    petri.Multiset
}

// Open adds a root: the question, or a lemma that the search hopes to prove.
type Open struct {
	Node     Node
	Question bool
	Context  petri.Multiset // under resource similarity, what this attempt has added to the question
}

// Expand applies EXPAND to a leaf. From now on its pair is a lemma, which REDUCE may use.
type Expand struct {
	Node     NodeID
	Children []Answer     // all of them under the paper strategy, and none under the fast one
	Whole    bool         // attacks add no context, and nor does REDUCE
	Depth    *proof.Depth // if set, the pair need only be equivalent to this depth
}

// Answer gives an expanded node a child. As in the paper, the attacker's result is on the child's
// left, whichever side of the parent was attacked.
type Answer struct {
	Node   Node
	Attack Attack
	Answer petri.Transition // unless Weak

	Weak     bool               // the answer is a weak step
	Sequence []petri.Transition // its firings, of which there may be none
}

// Reduce applies REDUCE to a leaf, whose one child is Node.
type Reduce struct {
	Node  Node
	Rule  NodeID // the lemma: an expanded node, whose larger side is replaced by its smaller
	Side  proof.Side
	Times petri.Count
}

// Identity marks a leaf with equal sides as successful.
type Identity struct{ Node NodeID }

// Refute marks a node whose sides are not equivalent, to the depth required of it.
type Refute struct {
	Node       NodeID
	Unanswered *Attack // an attack with no answer at all, if that is the reason
}

// Withdraw removes a node and everything below it.
type Withdraw struct{ Node NodeID }

// Detach turns an expanded node into a lemma root, because the lemma outlives its parent.
type Detach struct{ Node NodeID }

// Restart begins a new attempt. What the search does not keep has already been withdrawn.
type Restart struct {
	Plan string // how the attempt orders its work, in words for people
}

// Stage says that the search goes on by another method, or on another net that it has derived from those
// in the question. Until the next Stage, events number places and transitions as that net does. Only
// comparisons and weak questions have stages. The lemmas of earlier stages stay in the forest.
type Stage struct {
	Method string     // in words for people
	Net    *petri.Net // the observer must not change it
}

// Progress reports the work so far. It comes about ten times a second.
type Progress struct{ Statistics Statistics }

// Statistics counts a search's work.
type Statistics struct {
	Nodes       int64 // created, withdrawn ones included
	Expansions  int64
	Reductions  int64
	Lemmas      int64 // expanded pairs that REDUCE may now use, proved or assumed
	Refutations int64
	Restarts    int64
	Memory      proof.Bytes // an estimate of the most that the search has held
	Elapsed     time.Duration
}

func (Open) event()     {}
func (Expand) event()   {}
func (Answer) event()   {}
func (Reduce) event()   {}
func (Identity) event() {}
func (Refute) event()   {}
func (Withdraw) event() {}
func (Detach) event()   {}
func (Restart) event()  {}
func (Stage) event()    {}
func (Progress) event() {}
