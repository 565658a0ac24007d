package tree

import "slices"

// Lemma returns the expanded node whose pair rewrote n's parent to n. It is nil if n is not the
// result of REDUCE, or if that node has been withdrawn.
func (t *Tree) Lemma(n *Node) *Node {
	if reduction := n.Message.GetReduction(); reduction != nil {
		return t.nodes[reduction.GetRule()]
	}
	return nil
}

// Support returns the tops of the subtrees that the question rests on: its own, and then those of the
// lemmas that they use, in order of first use. No subtree contains another. A top has a parent if its
// lemma was proved in the course of another that the question does not need.
func (t *Tree) Support() []*Node {
	if t.question == nil {
		return nil
	}
	var tops []*Node
	needed := map[*Node]bool{}
	for lemmas := []*Node{t.question}; len(lemmas) > 0; lemmas = lemmas[1:] {
		if needed[lemmas[0]] {
			continue
		}
		tops = append(tops, lemmas[0])
		for below := []*Node{lemmas[0]}; len(below) > 0; below = below[1:] {
			needed[below[0]] = true
			for child := range below[0].Children() {
				if lemma := t.Lemma(child); lemma != nil {
					lemmas = append(lemmas, lemma)
				}
				if !needed[child] {
					below = append(below, child)
				}
			}
		}
	}
	return slices.DeleteFunc(tops, func(n *Node) bool { return needed[n.Parent()] })
}
