// Package equiv names the equivalences that a search can prove or refute.
package equiv

import (
	"math"

	"github.com/resbisim/resbisim/tableau/proof"
)

// Unlimited is the depth of an equivalence that looks any number of firings ahead.
const Unlimited proof.Depth = math.MaxInt64

// Scope is the sense in which a pair is equivalent. A greater depth is finer, and so is one that is
// not whole.
type Scope struct {
	Depth proof.Depth
	Whole bool // as whole markings only: no context is ever added
}

// The two scopes with no limit on the depth.
var (
	ResourceBisimilarity = Scope{Depth: Unlimited}
	Bisimilarity         = Scope{Depth: Unlimited, Whole: true}
)

// ScopeOf returns the scope in which a yes proves the relation. A nil depth is no limit.
func ScopeOf(relation proof.Relation, depth *proof.Depth) Scope {
	scope := Scope{Depth: Unlimited, Whole: relation == proof.Bisimilarity}
	if depth != nil {
		scope.Depth = *depth
	}
	return scope
}

// Limit returns the depth as the public types state it.
func (s Scope) Limit() *proof.Depth {
	if s.Depth == Unlimited {
		return nil
	}
	return new(s.Depth)
}
