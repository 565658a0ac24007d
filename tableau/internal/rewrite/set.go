// Package rewrite keeps a changing set of equations on multisets, and finds normal forms under it.
//
// Each equation goes from a larger side to a smaller one in the cardinality-lexicographic order, so
// rewriting ends. The equations need not be confluent.
package rewrite

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

// EquationID is for the owner of an equation to find its own record by.
type EquationID int32

// Equation is a lemma or a law, directed so that it replaces From by To.
type Equation struct {
	From, To petri.Multiset
	equiv.Scope
	ID EquationID
}

// Step is an equation applied some times in a row.
type Step struct {
	Equation *Equation
	Times    petri.Count
}

// Set is a set of equations, indexed by left side: a trie over its terms, or a map for whole equations.
type Set struct {
	meter   *budget.Meter
	roots   []*node // by the first place of the left side; its edges all have that place
	whole   map[scratch.Key][]*Equation
	size    int
	buffers [2]petri.Multiset // Normalise reads one while it writes the other
}

type node struct {
	edges     []edge // in rising order of place, then falling order of count
	equations []*Equation
}

type edge struct {
	term petri.Term
	to   *node
}

// NewSet returns an empty set for a net with that many places.
func NewSet(places int, meter *budget.Meter) *Set {
	meter.Hold(8 * places)
	return &Set{meter: meter, roots: make([]*node, places), whole: map[scratch.Key][]*Equation{}}
}

// Len returns the number of equations.
func (s *Set) Len() int { return s.size }

// Add inserts an equation.
func (s *Set) Add(e *Equation) {
	s.size++
	if e.Whole {
		key := scratch.KeyOf(e.From)
		s.whole[key] = append(s.whole[key], e)
		return
	}
	root := &s.roots[e.From[0].Place]
	if *root == nil {
		*root = &node{}
	}
	n := *root
	for _, term := range e.From {
		i, found := n.locate(term)
		if !found {
			n.edges = slices.Insert(n.edges, i, edge{term, &node{}})
		}
		n = n.edges[i].to
	}
	n.equations = append(n.equations, e)
}

// Remove deletes an equation that is in the set.
func (s *Set) Remove(e *Equation) {
	s.size--
	if e.Whole {
		key := scratch.KeyOf(e.From)
		s.whole[key] = without(s.whole[key], e)
		if len(s.whole[key]) == 0 {
			delete(s.whole, key)
		}
		return
	}
	first := e.From[0].Place
	s.roots[first].remove(e, e.From)
	if s.roots[first].empty() {
		s.roots[first] = nil
	}
}

// remove takes an equation from the node that the terms lead to, and prunes the path.
func (n *node) remove(e *Equation, rest petri.Multiset) {
	if len(rest) == 0 {
		n.equations = without(n.equations, e)
		return
	}
	i, _ := n.locate(rest[0])
	n.edges[i].to.remove(e, rest[1:])
	if n.edges[i].to.empty() {
		n.edges = slices.Delete(n.edges, i, i+1)
	}
}

func (n *node) empty() bool {
	return len(n.equations) == 0 && len(n.edges) == 0
}

func without(equations []*Equation, e *Equation) []*Equation {
	return slices.DeleteFunc(equations, func(other *Equation) bool { return other == e })
}

// locate returns the index of the first edge that is not before the term.
func (n *node) locate(term petri.Term) (int, bool) {
	lo, hi := 0, len(n.edges)
	for lo < hi {
		mid := (lo + hi) / 2
		at := n.edges[mid].term
		if at.Place < term.Place || at.Place == term.Place && at.Count > term.Count {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(n.edges) && n.edges[lo].term == term
}
