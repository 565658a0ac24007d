package outline

import (
	"fmt"
	"strings"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
)

// speaker writes about nodes, each on one line.
type speaker struct{ phrase.Names }

func (s speaker) pair(left, right phrase.Tokens) string { return s.Pair(left, right).Join("vs") }

// origin says why a node exists.
func (s speaker) origin(n *tree.Node) string {
	parent, attack, reduction := n.Parent(), n.Message.GetAttack(), n.Message.GetReduction()
	switch context := n.Message.GetQuestion().GetContext(); {
	case n.Crossed():
		return s.attack(parent, attack) + "; " + phrase.Crossed
	case parent != nil && attack != nil:
		return s.attack(parent, attack)
	case parent != nil && reduction != nil:
		return fmt.Sprintf("REDUCE %s by #%d%s", phrase.Side(parent.Side(reduction.GetSide())), reduction.GetRule(),
			phrase.Times(reduction))
	case len(context) > 0:
		return "the question, with " + s.Resource(context) + " added"
	case n.Message.GetQuestion() != nil:
		return "the question"
	default:
		return "a lemma"
	}
}

func (s speaker) attack(on *tree.Node, a *pb.Attack) string {
	var text strings.Builder
	if len(a.GetContext()) > 0 {
		fmt.Fprintf(&text, "add %s; ", s.Resource(a.GetContext()))
	}
	attacker := on.Side(a.GetSide())
	fmt.Fprintf(&text, "%s does %s%s", phrase.Side(attacker), phrase.Label(a.GetLabel()),
		s.By(a.GetLabel(), a.GetTransition()))
	defender := phrase.Side(tree.Other(attacker))
	switch firings, answered := phrase.Answer(a); {
	case !answered:
		fmt.Fprintf(&text, ", %s cannot", defender)
	case len(firings) == 0:
		fmt.Fprintf(&text, ", %s stays", defender)
	default:
		fmt.Fprintf(&text, ", %s by %s", defender, s.Firings(firings...))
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
	return strings.Join(append([]string{"EXPAND"}, phrase.Conditions(e)...), " ")
}
