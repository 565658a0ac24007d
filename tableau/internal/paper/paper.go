// Package paper is the algorithm ALG of Lomazova, Bashkin and Jančar, section 4, as printed.
//
// ALG is nondeterministic: EXPAND picks one answer to each attack. A subtree depends on its ancestors
// alone, so this package backtracks over each attack by itself, depth first.
package paper

import (
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// pair is indexed by [proof.Side].
type pair [2]petri.Multiset

func (p pair) covers(q pair) bool {
	return p[proof.Left].Covers(q[proof.Left]) && p[proof.Right].Covers(q[proof.Right])
}

type node struct {
	id       event.NodeID
	pair     pair
	children []*node
	done     int   // children whose subtrees are successful
	bytes    int   // of the node and of those subtrees
	lemmas   int64 // expanded nodes, likewise

	attack    event.Attack       // for a child of EXPAND
	answers   []petri.Transition // its answer, and then those not yet tried
	reducedBy *node              // for a reduced node, the ancestor that was used
}

func (n *node) identity() bool { return n.pair[proof.Left].Equal(n.pair[proof.Right]) }

// larger returns the side that REDUCE replaces when this node is the ancestor.
func (n *node) larger() proof.Side {
	if n.pair[proof.Left].Compare(n.pair[proof.Right]) < 0 {
		return proof.Right
	}
	return proof.Left
}

func (n *node) shown(parent event.NodeID) event.Node {
	return event.Node{ID: n.id, Parent: parent, Left: n.pair[proof.Left], Right: n.pair[proof.Right]}
}

type search struct {
	net      *netindex.Index
	observer event.Observer
	path     []*node // from the root to the node in hand
}

// Decide returns a certificate if some run of ALG says yes, and nil if all say no. A failure depends
// on its ancestors, so it yields no formula. The observer may be nil.
func Decide(net *netindex.Index, left, right petri.Multiset, observer event.Observer) *proof.Certificate {
	s := &search{net: net, observer: observer}
	root := s.newNode(pair{left, right})
	emit(s, event.Open{Node: root.shown(0), Question: true})
	s.path = []*node{root}
	for len(s.path) > 0 {
		n := s.path[len(s.path)-1]
		failed := n.children == nil && !s.process(n)
		if failed && !s.backtrack() {
			return nil
		}
		s.advance()
	}
	return certify(net, root)
}

func emit[E event.Event](s *search, e E) {
	if s.observer != nil {
		s.observer.Observe(e)
	}
}

func (s *search) newNode(p pair) *node {
	const nodeBytes = 224
	terms := len(p[proof.Left]) + len(p[proof.Right])
	n := &node{id: s.net.Meter.Node(), pair: p, bytes: nodeBytes + scratch.TermBytes*terms}
	s.net.Meter.Charge(8 + len(p[proof.Left]))
	s.net.Meter.Hold(n.bytes)
	return n
}

// process applies a rule to a leaf, and reports whether the leaf survives.
func (s *search) process(n *node) bool {
	if n.identity() {
		emit(s, event.Identity{Node: n.id})
		return true
	}
	return s.reduce(n) || s.expand(n)
}

// advance leaves the subtrees that are successful, and moves to the next leaf.
func (s *search) advance() {
	for len(s.path) > 0 {
		n := s.path[len(s.path)-1]
		if n.done < len(n.children) {
			s.path = append(s.path, n.children[n.done])
			return
		}
		s.path = s.path[:len(s.path)-1]
		if len(s.path) > 0 {
			parent := s.path[len(s.path)-1]
			parent.done++
			parent.bytes += n.bytes
			parent.lemmas += n.lemmas
		}
	}
}

// backtrack gives up the failed leaf, and its ancestors up to the nearest attack that has another
// answer. It reports whether there is one.
func (s *search) backtrack() bool {
	for len(s.path) > 1 {
		failed, parent := s.path[len(s.path)-1], s.path[len(s.path)-2]
		s.path = s.path[:len(s.path)-1]
		s.discard(failed)
		if len(failed.answers) > 1 {
			emit(s, event.Withdraw{Node: failed.id})
			next := s.child(parent, failed.attack, failed.answers[1:])
			parent.children[parent.done] = next
			emit(s, answerOf(parent, next))
			return true
		}
	}
	if root := s.path[0]; root.children != nil {
		emit(s, event.Refute{Node: root.id})
	}
	return false
}

// discard accounts for a node of the path. Its child on the path has been discarded already.
func (s *search) discard(n *node) {
	s.net.Meter.Hold(-n.bytes)
	for _, waiting := range n.children[min(n.done+1, len(n.children)):] {
		s.net.Meter.Hold(-waiting.bytes)
	}
	s.net.Meter.Stats.Lemmas -= n.lemmas
}
