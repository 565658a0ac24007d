package basis

import (
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
)

// tree is a decision tree of formulas. A leaf has more than one member only if they could not be compared.
// A resource on which a formula could not be evaluated goes down both branches.
type tree struct {
	test    formula.Formula
	yes, no *tree
	members []petri.Multiset
}

// sift appends the leaves that m reaches.
func (t *tree) sift(leaves []*tree, s *Subject, m petri.Multiset) []*tree {
	for t.test != formula.None {
		holds, known := s.evaluate(t.test, m)
		if !known {
			leaves = t.yes.sift(leaves, s, m)
		}
		if known && holds {
			t = t.yes
		} else {
			t = t.no
		}
	}
	return append(leaves, t)
}

// split divides a leaf by a formula that fails on one member, and returns the part where it holds. The
// members stay in order.
func (t *tree) split(s *Subject, test formula.Formula, fails int) *tree {
	split := tree{test: test, yes: &tree{}, no: &tree{}}
	for i, m := range t.members {
		leaves := []*tree{split.no}
		if i != fails {
			leaves = split.sift(nil, s, m)
		}
		for _, leaf := range leaves {
			leaf.members = append(leaf.members, m)
		}
	}
	*t = split
	return t.yes
}
