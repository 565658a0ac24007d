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

// maxFirings is the most that are named in one move.
const maxFirings = 8

// Tokens maps place ids to counts, as in the API.
type Tokens = map[string]int64

// Names knows what to call the places and transitions of a net.
type Names struct {
	names       *petri.Names
	resources   wording.Resources
	transitions map[string]string // by id: a transition's name, or nothing if it has none to itself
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
		n.transitions[t.ID] = ""
		if bearers[t.Name] == 1 {
			n.transitions[t.ID] = t.Name
		}
	}
	return n
}

// Firings writes transitions in their order, such as "skip; pay". Each goes by its name if no other has
// it, and else by its id. A shortcut, whose id is as in "(t1; t2)", is written as its parts.
func (n Names) Firings(ids ...string) string {
	var parts, names []string
	for _, id := range ids {
		_, known := n.transitions[id]
		if !known && strings.HasPrefix(id, "(") && strings.HasSuffix(id, ")") && strings.Contains(id, "; ") {
			parts = append(parts, strings.Split(id[1:len(id)-1], "; ")...)
		} else {
			parts = append(parts, id)
		}
	}
	for _, id := range parts[:min(len(parts), maxFirings)] {
		names = append(names, Label(cmp.Or(n.transitions[id], id)))
	}
	if len(parts) > maxFirings {
		names = append(names, fmt.Sprintf("and %d more", len(parts)-maxFirings))
	}
	return strings.Join(names, "; ")
}

// By writes " by t1", or nothing if the label already names the one firing.
func (n Names) By(label string, firings ...string) string {
	if text := n.Firings(firings...); text != Label(label) {
		return " by " + text
	}
	return ""
}

// Label writes a label or a transition's name, in quotes if it needs them.
func Label(label string) string {
	if label == string(petri.Finish) {
		return label
	}
	return wording.Word(label)
}

// Resource writes a sum.
func (n Names) Resource(m Tokens) string { return n.resources.Sum(wording.Multiset(n.names, m)) }

// Pair writes two resources by how they differ.
func (n Names) Pair(left, right Tokens) wording.Pair { return n.Against(n, left, right) }

// Against is [Names.Pair] with the right side in another net.
func (n Names) Against(other Names, left, right Tokens) wording.Pair {
	return n.resources.Against(other.resources, wording.Multiset(n.names, left), wording.Multiset(other.names, right))
}

// Answer returns the firings with which an attack is answered. A weak answer may have none.
func Answer(a *pb.Attack) (firings []string, answered bool) {
	if a.GetWeak() {
		return a.GetAnswerSequence(), true
	}
	return []string{a.GetAnswer()}, a.GetAnswer() != ""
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
