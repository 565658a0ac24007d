package basis

import (
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
)

// tree is a decision tree of formulas. A leaf has more than one member only if they could not be compared.
type tree struct {
	test    formula.Formula
	yes, no *tree
	members []petri.Multiset
}

func (t *tree) sift(formulas *formula.Table, m petri.Multiset) *tree {
	for t.test != formula.None {
		if formulas.Holds(t.test, m) {
			t = t.yes
		} else {
			t = t.no
		}
	}
	return t
}

// split divides a leaf by a formula, keeping its members in order, and returns the part where it holds.
func (t *tree) split(formulas *formula.Table, test formula.Formula) *tree {
	split := tree{test: test, yes: &tree{}, no: &tree{}}
	for _, m := range t.members {
		leaf := split.sift(formulas, m)
		leaf.members = append(leaf.members, m)
	}
	*t = split
	return t.yes
}
