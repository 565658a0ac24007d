package draft

import "github.com/resbisim/resbisim/tableau/petri"

// Index finds the places or the transitions of a format in which each is declared once.
type Index[Node petri.Place | petri.Transition] struct {
	draft *Draft
	kind  string
	nodes map[string]Node
}

// NewIndexes returns empty indexes. A place and a transition may share a name.
func NewIndexes(d *Draft) (Index[petri.Place], Index[petri.Transition]) {
	return Index[petri.Place]{d, "place", map[string]petri.Place{}},
		Index[petri.Transition]{d, "transition", map[string]petri.Transition{}}
}

// Declare adds a node, and fails if its id is taken.
func (x Index[Node]) Declare(at int, id string, node Node) {
	if _, ok := x.nodes[id]; ok {
		x.draft.Fail(at, "duplicate id: the %s %s is declared twice", x.kind, Quote(id))
	}
	x.nodes[id] = node
}

// Has returns a node, if there is one.
func (x Index[Node]) Has(id string) (Node, bool) {
	node, ok := x.nodes[id]
	return node, ok
}

// Find returns a node, and fails if there is none.
func (x Index[Node]) Find(at int, id string) (Node, bool) {
	node, ok := x.nodes[id]
	if !ok {
		x.draft.Fail(at, "the %s %s is not declared", x.kind, Quote(id))
	}
	return node, ok
}
