// Package tree folds the events of a Check call into the search's current tableau.
//
// The tableau is a forest: the question's tree and, under the fast strategy, a tree for each lemma
// that hangs nowhere else. Nothing here recurses, since a branch may be millions of nodes long.
package tree

import (
	"fmt"
	"iter"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// Tree is a tableau. The zero value is empty. A Tree must not be copied.
type Tree struct {
	top      Node // its children are the roots
	nodes    map[ID]*Node
	question *Node
	printed  bool

	method    string // of the latest stage or restart
	overtaken bool
}

// AsPrinted reports whether the tree comes from the paper's algorithm. Its pairs are ordered, and REDUCE
// applies to (r, s) but not to (s, r), so each is shown as the algorithm holds it.
func (t *Tree) AsPrinted() bool { return t.printed }

// Method returns what the latest stage or restart set out to do. If that has applied no rule, then a verdict
// was found by other means, and the tree is no proof of it.
func (t *Tree) Method() (method string, overtaken bool) { return t.method, t.overtaken }

// Len returns the number of nodes.
func (t *Tree) Len() int { return len(t.nodes) }

// Node returns the node with this id, or nil if it is not in the tree.
func (t *Tree) Node(id ID) *Node { return t.nodes[id] }

// Roots yields the roots, oldest first.
func (t *Tree) Roots() iter.Seq[*Node] { return t.top.Children() }

// Apply folds events into the tree, which keeps their messages. It fails on an event that names a
// node that is not there, or adds one that is.
func (t *Tree) Apply(events ...*pb.Event) error {
	for _, event := range events {
		if err := t.apply(event); err != nil {
			return fmt.Errorf("the server's events do not form a tree: %w", err)
		}
	}
	return nil
}

func (t *Tree) apply(event *pb.Event) error {
	if event.GetProgress() == nil && event.GetOpen() == nil {
		t.overtaken = event.GetStage() != nil || event.GetRestart() != nil
	}
	switch kind := event.GetKind().(type) {
	case *pb.Event_Stage:
		t.method = kind.Stage.GetMethod()
	case *pb.Event_Restart:
		t.method = kind.Restart.GetPlan()
	case *pb.Event_Open:
		return t.add(kind.Open)
	case *pb.Event_Answer:
		return t.add(kind.Answer)
	case *pb.Event_Reduce:
		return t.add(kind.Reduce)
	case *pb.Event_Expand:
		return t.expand(kind.Expand)
	case *pb.Event_Identity:
		return t.change(kind.Identity.GetNode(), func(n *Node) { n.Identity = true })
	case *pb.Event_Refute:
		return t.change(kind.Refute.GetNode(), func(n *Node) { n.Refutation = kind.Refute })
	case *pb.Event_Withdraw:
		return t.change(kind.Withdraw.GetNode(), t.withdraw)
	case *pb.Event_Detach:
		return t.change(kind.Detach.GetNode(), t.detach)
	}
	return nil
}

func (t *Tree) change(id ID, change func(*Node)) error {
	n := t.nodes[id]
	if n == nil {
		return fmt.Errorf("there is no node %d", id)
	}
	change(n)
	return nil
}

func (t *Tree) add(message *pb.Node) error {
	id := message.GetId()
	if t.nodes[id] != nil {
		return fmt.Errorf("node %d is added twice", id)
	}
	if t.nodes == nil {
		t.nodes = map[ID]*Node{}
	}
	n := &Node{Message: message}
	hang := func(parent *Node) {
		n.swapped = !t.printed && parent.swapped != n.attackedFromRight()
		parent.adopt(n)
	}
	if message.GetParent() == 0 {
		t.top.adopt(n)
	} else if err := t.change(message.GetParent(), hang); err != nil {
		return err
	}
	t.nodes[id] = n
	if message.GetQuestion() != nil {
		t.question = n
	}
	return nil
}

func (t *Tree) expand(expansion *pb.Expand) error {
	if err := t.change(expansion.GetNode(), func(n *Node) {
		// Without the children, which would otherwise outlive their withdrawal.
		n.Expansion = &pb.Expand{Node: expansion.GetNode(), Whole: expansion.GetWhole(), Depth: expansion.Depth}
	}); err != nil {
		return err
	}
	for _, child := range expansion.GetChildren() {
		t.printed = true // only the paper's EXPAND chooses its children at once
		if err := t.add(child); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tree) withdraw(n *Node) {
	for gone := range n.Subtree() {
		delete(t.nodes, gone.ID())
	}
	t.unlink(n)
}

func (t *Tree) detach(n *Node) {
	t.unlink(n)
	n.Message = &pb.Node{Id: n.ID(), Left: n.Message.GetLeft(), Right: n.Message.GetRight(),
		Origin: &pb.Node_Lemma{Lemma: &pb.LemmaOrigin{}}}
	t.top.adopt(n)
}

func (t *Tree) unlink(n *Node) {
	n.leave()
	if n == t.question {
		t.question = nil
	}
}
