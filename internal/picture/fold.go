package picture

import (
	"slices"

	"github.com/resbisim/resbisim/internal/tree"
)

// More than this could not be read, and the layout would be slow.
const (
	maxNodes    = 120
	maxTrees    = 12
	maxChildren = 16
)

// choose returns the nodes to show, breadth first, so that what is folded is the deepest.
func choose(tops []*tree.Node) []*tree.Node {
	shown := slices.Clone(tops[:min(len(tops), maxTrees)])
	for i := 0; i < len(shown); i++ {
		limit := min(len(shown)+maxChildren, maxNodes)
		for child := range shown[i].Children() {
			if len(shown) == limit {
				break
			}
			shown = append(shown, child)
		}
	}
	return shown
}

func size(top *tree.Node) (nodes int) {
	for range top.Subtree() {
		nodes++
	}
	return nodes
}
