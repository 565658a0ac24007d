// Package phrase words the API's resources and moves in a net's own names, so that the terminal and
// the pictures say the same. Its texts are for reading, so long ones are cut.
package phrase

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	maxTerms     = 5
	maxNameRunes = 40
)

// Tokens maps place ids to counts, as in the API.
type Tokens = map[string]int64

// Names knows what to call the places and transitions of a net.
type Names struct {
	names       *petri.Names
	places      map[string]petri.Place // by id
	transitions map[string]string      // by id: the name of each transition that has one to itself
}

// NewNames indexes a net.
func NewNames(net *petri.Net) Names {
	n := Names{petri.NewNames(net), map[string]petri.Place{}, map[string]string{}}
	for i, p := range net.Places {
		n.places[p.ID] = petri.Place(i)
	}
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

// Clip cuts a long name.
func Clip(name string) string { return console.Clip(name, maxNameRunes) }

// Word writes a name or a label, in quotes if it needs them.
func Word(text string) string { return Clip(petri.Quote(text)) }

// Transition writes a transition's name if no other has it, and else its id.
func (n Names) Transition(id string) string { return Word(cmp.Or(n.transitions[id], id)) }

// By writes " by t1", or nothing if the label already names the transition.
func (n Names) By(transition, label string) string {
	if name := n.Transition(transition); name != Word(label) {
		return " by " + name
	}
	return ""
}

// Resource writes a sum, in the order of the net's places.
func (n Names) Resource(m Tokens) string {
	ids := slices.SortedFunc(maps.Keys(m), func(a, b string) int { return cmp.Compare(n.places[a], n.places[b]) })
	var terms []string
	for _, id := range ids[:min(len(ids), maxTerms)] {
		term := Word(id)
		if p, known := n.places[id]; known {
			term = Clip(n.names.Place(p))
		}
		if m[id] != 1 {
			term = fmt.Sprintf("%d*%s", m[id], term)
		}
		terms = append(terms, term)
	}
	if len(ids) > maxTerms {
		terms = append(terms, "("+console.Count(len(ids)-maxTerms, "more place")+")")
	}
	return cmp.Or(strings.Join(terms, " + "), "0")
}

// Beside writes one side of a pair. A long one is written by how it differs, or both could read the same.
func (n Names) Beside(m, other Tokens) string {
	if max(len(m), len(other)) <= maxTerms {
		return n.Resource(m)
	}
	own := maps.Clone(m)
	maps.DeleteFunc(own, func(id string, count int64) bool { return count == other[id] })
	shared := "(" + console.Count(len(m)-len(own), "shared place") + ")"
	switch len(own) {
	case len(m):
		return n.Resource(m)
	case 0:
		return shared
	}
	return n.Resource(own) + " + " + shared
}

// Side writes "left" or "right".
func Side(side pb.Side) string {
	if side == pb.Side_SIDE_RIGHT {
		return "right"
	}
	return "left"
}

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

// Times writes ", 3 times" for a rule that is applied more than once.
func Times(r *pb.Reduction) string {
	if r.GetTimes() > 1 {
		return ", " + console.Count(r.GetTimes(), "time")
	}
	return ""
}
