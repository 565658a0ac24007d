// Package rewrite keeps a changing set of rules on multisets, and finds normal forms under it.
//
// Each rule goes from a larger side to a smaller one in the cardinality-lexicographic order, so
// rewriting ends. The rules need not be confluent.
package rewrite

import (
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Unlimited is the depth of a pair that must be, or is, equivalent outright.
const Unlimited proof.Depth = math.MaxInt64

// RuleID is for the owner of a rule to find its own record by.
type RuleID int32

// Scope is the sense in which a pair is equivalent.
type Scope struct {
	Depth proof.Depth
	Whole bool // as whole markings only
}

// Outright is resource bisimilarity itself.
var Outright = Scope{Depth: Unlimited}

// Limit returns the depth as the public types state it.
func (s Scope) Limit() *proof.Depth {
	if s.Depth == Unlimited {
		return nil
	}
	return new(s.Depth)
}

// Rule replaces From by To.
type Rule struct {
	From, To petri.Multiset
	Scope
	ID RuleID
}

// Step is a rule applied some times in a row.
type Step struct {
	Rule  *Rule
	Times petri.Count
}

// Set is a set of rules, indexed by left side: a trie over its terms, or a map for whole rules.
type Set struct {
	meter   *budget.Meter
	roots   []*node // by the first place of the left side; its edges all have that place
	whole   map[scratch.Key][]*Rule
	size    int
	buffers [2]petri.Multiset
}

type node struct {
	edges []edge // in rising order of place, then falling order of count
	rules []*Rule
}

type edge struct {
	term petri.Term
	to   *node
}

// NewSet returns an empty set for a net with that many places.
func NewSet(places int, meter *budget.Meter) *Set {
	meter.Hold(8 * places)
	return &Set{meter: meter, roots: make([]*node, places), whole: map[scratch.Key][]*Rule{}}
}

// Len returns the number of rules.
func (s *Set) Len() int { return s.size }

// Add inserts a rule.
func (s *Set) Add(r *Rule) {
	s.size++
	if r.Whole {
		key := scratch.KeyOf(r.From)
		s.whole[key] = append(s.whole[key], r)
		return
	}
	root := &s.roots[r.From[0].Place]
	if *root == nil {
		*root = &node{}
	}
	n := *root
	for _, term := range r.From {
		i, found := n.locate(term)
		if !found {
			n.edges = slices.Insert(n.edges, i, edge{term, &node{}})
		}
		n = n.edges[i].to
	}
	n.rules = append(n.rules, r)
}

// Remove deletes a rule that is in the set.
func (s *Set) Remove(r *Rule) {
	s.size--
	if r.Whole {
		key := scratch.KeyOf(r.From)
		if s.whole[key] = without(s.whole[key], r); len(s.whole[key]) == 0 {
			delete(s.whole, key)
		}
	} else if root := &s.roots[r.From[0].Place]; (*root).remove(r, r.From) {
		*root = nil
	}
}

func (n *node) remove(r *Rule, rest petri.Multiset) (empty bool) {
	if len(rest) == 0 {
		n.rules = without(n.rules, r)
	} else if i, _ := n.locate(rest[0]); n.edges[i].to.remove(r, rest[1:]) {
		n.edges = slices.Delete(n.edges, i, i+1)
	}
	return len(n.rules) == 0 && len(n.edges) == 0
}

func without(rules []*Rule, r *Rule) []*Rule {
	return slices.DeleteFunc(rules, func(other *Rule) bool { return other == r })
}

// locate returns the index of the first edge that is not before the term.
func (n *node) locate(term petri.Term) (int, bool) {
	lo, hi := 0, len(n.edges)
	for lo < hi {
		mid := (lo + hi) / 2
		if e := n.edges[mid].term; e.Place < term.Place || e.Place == term.Place && e.Count > term.Count {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(n.edges) && n.edges[lo].term == term
}
