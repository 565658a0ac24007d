// Package phrase words the API's resources and moves in a net's own names, so that the terminal and
// the pictures say the same. Its texts are for reading, so long ones are cut.
package phrase

import (
	"cmp"
	"fmt"
	"strings"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Tokens maps place ids to counts, as in the API.
type Tokens = map[string]int64

// Names knows what to call the places and transitions of a net.
type Names struct {
	names       *petri.Names
	resources   wording.Resources
	transitions map[string]string // by id: the name of each transition that has one to itself
}

// NewNames indexes a net.
func NewNames(net *petri.Net) Names {
	names := petri.NewNames(net)
	n := Names{names, wording.NewResources(net, names), map[string]string{}}
	bearers := map[string]int{}
	for _, t := range net.Transitions {
		bearers[t.Name]++
	}
	for _, t := range net.Transitions {
		if bearers[t.Name] == 1 {
			n.transitions[t.ID] = t.Name
		}
	}
	return n
}

// Transition writes a transition's name if no other has it, and else its id.
// A shortcut, whose id is as in "(t1; t2)", has the names of its parts.
func (n Names) Transition(id string) string {
	name, known := n.transitions[id]
	if !known && strings.HasPrefix(id, "(") && strings.HasSuffix(id, ")") && strings.Contains(id, "; ") {
		return "(" + n.Sequence(strings.Split(id[1:len(id)-1], "; ")) + ")"
	}
	return wording.Word(cmp.Or(name, id))
}

// Sequence writes firings in their order, such as "skip; pay".
func (n Names) Sequence(ids []string) string {
	const most = 8
	var names []string
	for _, id := range ids[:min(len(ids), most)] {
		names = append(names, n.Transition(id))
	}
	if len(ids) > most {
		names = append(names, fmt.Sprintf("and %d more", len(ids)-most))
	}
	return strings.Join(names, "; ")
}

// By writes " by t1", or nothing if the label already names the transition.
func (n Names) By(transition, label string) string {
	if name := n.Transition(transition); name != wording.Word(label) {
		return " by " + name
	}
	return ""
}

// Resource writes a sum.
func (n Names) Resource(m Tokens) string { return n.resources.Sum(wording.Multiset(n.names, m)) }

// Pair writes two resources by how they differ.
func (n Names) Pair(left, right Tokens) wording.Pair {
	return n.resources.Pair(wording.Multiset(n.names, left), wording.Multiset(n.names, right))
}

// Side writes "left" or "right".
func Side(side pb.Side) string {
	if side == pb.Side_SIDE_RIGHT {
		return "right"
	}
	return "left"
}

// Crossed is said of a child in the paper's tree whose left is the result of its parent's right.
const Crossed = "the sides swap"

// Conditions lists how an EXPAND differs from the paper's.
func Conditions(e *pb.Expand) (conditions []string) {
	if e.GetWhole() {
		conditions = append(conditions, "as whole markings")
	}
	if e.Depth != nil {
		conditions = append(conditions, fmt.Sprintf("to depth %d", e.GetDepth()))
	}
	return conditions
}

// Times writes ", 3 times" for a lemma that is applied more than once.
func Times(r *pb.Reduction) string {
	if r.GetTimes() > 1 {
		return ", " + wording.Count(r.GetTimes(), "time")
	}
	return ""
}
