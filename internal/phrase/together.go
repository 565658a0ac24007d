package phrase

// A comparison searches one net made of the two, which never goes on the wire. Its ids follow a rule,
// though, so a client that has both nets can tell what the user calls each node.

import (
	"cmp"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

// TogetherLegend explains the names that [Together] gives.
const TogetherLegend = "A token on first or second says which net is running. " +
	"Where both nets have a name, p' is the second's."

const first, second = "first", "second"

// Together returns a net, with no arcs, that has every id of a comparison's events under the user's name.
func Together(firstNet, secondNet *petri.Net) *petri.Net {
	together := &petri.Net{Places: []petri.PlaceInfo{{ID: first}, {ID: second}}}
	places, transitions := owners{first: "", second: ""}, owners{}
	for i, net := range []*petri.Net{firstNet, secondNet} {
		role := [...]string{first, second}[i]
		for _, p := range net.Places {
			name := places.claim(role, cmp.Or(p.Name, p.ID))
			together.Places = append(together.Places, petri.PlaceInfo{ID: role + "." + p.ID, Name: name})
		}
		for _, t := range net.Transitions {
			name := transitions.claim(role, cmp.Or(t.Name, t.ID))
			together.Transitions = append(together.Transitions,
				petri.TransitionInfo{ID: role + "." + t.ID, Name: name, Label: t.Label})
		}
	}
	return together
}

// owners says which net has each name.
type owners map[string]string

// claim adds primes to a name until it is not another net's.
func (o owners) claim(role, name string) string {
	for ; ; name += "'" {
		if owner, taken := o[name]; !taken || owner == role {
			o[name] = role
			return name
		}
	}
}

// AttackTogether returns a comparison's result with the ids of [Together] in its attack.
func AttackTogether(result *pb.Result) *pb.Result {
	result = proto.CloneOf(result)
	attackers := map[uint32]pb.Side{}
	for _, at := range result.GetExplanation().GetAttack() {
		attackers[at.GetId()] = at.GetSide()
		at.Left, at.Right = tokensOf(first, at.GetLeft()), tokensOf(second, at.GetRight())
		at.Transition = transitionOf(at.GetSide() == pb.Side_SIDE_LEFT, at.GetTransition())
		at.Answer = transitionOf(attackers[at.GetParent()] != pb.Side_SIDE_LEFT, at.GetAnswer())
	}
	return result
}

func tokensOf(role string, own Tokens) Tokens {
	tokens := Tokens{}
	for id, count := range own {
		tokens[role+"."+id] = count
	}
	return tokens
}

func transitionOf(isFirst bool, id string) string {
	switch {
	case id == "":
		return ""
	case isFirst:
		return first + "." + id
	default:
		return second + "." + id
	}
}
