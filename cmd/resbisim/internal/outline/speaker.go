package outline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/tree"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// A line is for reading, so long texts are cut.
const (
	maxTerms     = 6
	maxNameRunes = 40
)

// tokens maps place ids to counts, as in the API.
type tokens = map[string]int64

// speaker writes about nodes in the net's own names.
type speaker struct {
	order       map[string]int    // of each place id
	places      map[string]string // what to call each place id
	transitions map[string]string // what to call each transition id
}

func newSpeaker(net *petri.Net) speaker {
	s := speaker{map[string]int{}, map[string]string{}, map[string]string{}}
	names := petri.NewNames(net)
	for p, place := range net.Places {
		s.order[place.ID], s.places[place.ID] = p, console.Clip(names.Place(petri.Place(p)), maxNameRunes)
	}
	bearers := map[string]int{}
	for _, t := range net.Transitions {
		bearers[t.Name]++
	}
	for _, t := range net.Transitions {
		if s.transitions[t.ID] = word(t.ID); t.Name != "" && bearers[t.Name] == 1 {
			s.transitions[t.ID] = word(t.Name)
		}
	}
	return s
}

func word(text string) string { return console.Clip(petri.Quote(text), maxNameRunes) }

func (s speaker) resource(m tokens) string {
	ids := slices.SortedFunc(maps.Keys(m), func(a, b string) int { return s.order[a] - s.order[b] })
	var terms []string
	for i, id := range ids {
		if i == maxTerms {
			terms = append(terms, "…")
			break
		}
		if m[id] == 1 {
			terms = append(terms, s.places[id])
		} else {
			terms = append(terms, strconv.FormatInt(m[id], 10)+"*"+s.places[id])
		}
	}
	return cmp.Or(strings.Join(terms, " + "), "0")
}

// pair leaves out what long sides have in common, or both could read the same.
func (s speaker) pair(left, right tokens) string {
	if max(len(left), len(right)) <= maxTerms {
		return s.resource(left) + " vs " + s.resource(right)
	}
	left, right = maps.Clone(left), maps.Clone(right)
	shared := 0
	for id, count := range left {
		if right[id] == count {
			shared++
			delete(left, id)
			delete(right, id)
		}
	}
	text := s.resource(left) + " vs " + s.resource(right)
	if shared > 0 {
		text += ", beside " + console.Count(shared, "shared place")
	}
	return text
}

var sides = map[pb.Side]string{pb.Side_SIDE_LEFT: "left", pb.Side_SIDE_RIGHT: "right"}

// origin says why a node exists.
func (s speaker) origin(n *tree.Node) string {
	parent, attack, reduction := n.Parent(), n.Message.GetAttack(), n.Message.GetReduction()
	switch context := n.Message.GetQuestion().GetContext(); {
	case parent != nil && attack != nil:
		return s.attack(parent, attack)
	case parent != nil && reduction != nil:
		text := fmt.Sprintf("REDUCE %s by #%d", sides[parent.Side(reduction.GetSide())], reduction.GetRule())
		if reduction.GetTimes() > 1 {
			text += ", " + console.Count(reduction.GetTimes(), "time")
		}
		return text
	case len(context) > 0:
		return "the question, with " + s.resource(context) + " added"
	case n.Message.GetQuestion() != nil:
		return "the question"
	default:
		return "a lemma"
	}
}

func (s speaker) attack(on *tree.Node, a *pb.Attack) string {
	var text strings.Builder
	if len(a.GetContext()) > 0 {
		fmt.Fprintf(&text, "add %s; ", s.resource(a.GetContext()))
	}
	attacker, transition := on.Side(a.GetSide()), s.transitions[a.GetTransition()]
	fmt.Fprintf(&text, "%s does %s", sides[attacker], word(a.GetLabel()))
	if transition != word(a.GetLabel()) {
		text.WriteString(" by " + transition)
	}
	if a.GetAnswer() == "" {
		fmt.Fprintf(&text, ", %s cannot", sides[tree.Other(attacker)])
	} else {
		fmt.Fprintf(&text, ", %s by %s", sides[tree.Other(attacker)], s.transitions[a.GetAnswer()])
	}
	return text.String()
}

func (s speaker) refutation(n *tree.Node) string {
	if attack := n.Refutation.GetUnanswered(); attack != nil {
		return "refuted: " + s.attack(n, attack)
	}
	return "refuted"
}

func expansion(e *pb.Expand) string {
	text := "EXPAND"
	if e.GetWhole() {
		text += " as whole markings"
	}
	if e.Depth != nil {
		text += fmt.Sprintf(" to depth %d", e.GetDepth())
	}
	return text
}
