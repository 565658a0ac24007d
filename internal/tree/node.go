package tree

import (
	"iter"
	"maps"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// ID is a node's id in the API.
type ID = uint64

// Node is a pair in the tableau, and what has been done to it.
type Node struct {
	Message    *pb.Node   // as in the API: the attacker's result is on the left
	Expansion  *pb.Expand // set once EXPAND is applied; its children are left out
	Refutation *pb.Refute // set if the sides are not equivalent
	Identity   bool       // it is a successful leaf

	swapped bool // the message's left is shown on the right

	// A list, because a node with thousands of siblings must leave them in constant time.
	parent, first, last, previous, next *Node
}

// ID returns the node's id.
func (n *Node) ID() ID { return n.Message.GetId() }

// Parent returns nil for a root.
func (n *Node) Parent() *Node {
	if n.Message.GetParent() == 0 {
		return nil
	}
	return n.parent
}

// Leaf reports whether the node has no children.
func (n *Node) Leaf() bool { return n.first == nil }

// Pair returns the two sides for people to read. Each stays on the side that it descends from,
// whichever of them attacked, unless the tree is [Tree.AsPrinted].
func (n *Node) Pair() (left, right map[string]int64) {
	if n.swapped {
		return n.Message.GetRight(), n.Message.GetLeft()
	}
	return n.Message.GetLeft(), n.Message.GetRight()
}

// Side translates a side of the node's message to a side of [Node.Pair]. The side of an attack or of
// a reduction is a side of the parent, so ask the parent.
func (n *Node) Side(side pb.Side) pb.Side {
	if n.swapped {
		return Other(side)
	}
	return side
}

// Other returns the opposite side.
func Other(side pb.Side) pb.Side {
	if side == pb.Side_SIDE_LEFT {
		return pb.Side_SIDE_RIGHT
	}
	return pb.Side_SIDE_LEFT
}

// Children yields the children, oldest first.
func (n *Node) Children() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for child := n.first; child != nil && yield(child); {
			child = child.next
		}
	}
}

// Subtree yields the node and all below it, depth first, with parents before their children.
func (n *Node) Subtree() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for at := n; yield(at); {
			if at.first != nil {
				at = at.first
				continue
			}
			for at != n && at.next == nil {
				at = at.parent
			}
			if at == n {
				return
			}
			at = at.next
		}
	}
}

// Crossed reports whether the left of [Node.Pair] descends from the right of its parent's, and the
// sides differ so that it shows.
func (n *Node) Crossed() bool {
	return n.Parent() != nil && n.swapped == n.parent.swapped && n.attackedFromRight() && !maps.Equal(n.Pair())
}

func (n *Node) attackedFromRight() bool {
	return n.Message.GetAttack().GetSide() == pb.Side_SIDE_RIGHT
}

func (n *Node) adopt(child *Node) {
	child.parent, child.previous, child.next = n, n.last, nil
	if n.last == nil {
		n.first = child
	} else {
		n.last.next = child
	}
	n.last = child
}

func (n *Node) leave() {
	if n.previous == nil {
		n.parent.first = n.next
	} else {
		n.previous.next = n.next
	}
	if n.next == nil {
		n.parent.last = n.previous
	} else {
		n.next.previous = n.previous
	}
}
