package convert

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// TwoNets converts the values that refer to a net for each [proof.Side]. Unlike a [Net], it needs no index.
type TwoNets [2]*petri.Net

// Explanation writes the reasons for a verdict.
func (n TwoNets) Explanation(e tableau.Explanation) *pb.Explanation {
	message := &pb.Explanation{Lines: e.Lines}
	for i, p := range e.Attack {
		position := &pb.Position{
			Id:      uint32(i + 1),
			Parent:  uint32(p.Parent),
			Left:    tokens(n[proof.Left], p.Left),
			Right:   tokens(n[proof.Right], p.Right),
			Context: tokens(n[p.Side], p.Context),
			Side:    Sides.Message(p.Side),
			Label:   string(p.Label),
			Answers: uint32(p.Answers),
			Text:    p.Text,

			Weak:        p.Weak,
			Sequence:    transitionIDs(n[p.Side], p.Sequence),
			MoreAnswers: p.MoreAnswers,
		}
		if p.Parent != 0 && (!p.Weak || len(p.AnswerSequence) > 0) {
			defender := e.Attack[p.Parent-1].Side.Other()
			position.Answer = n[defender].Transitions[p.Answer].ID
			position.AnswerSequence = transitionIDs(n[defender], p.AnswerSequence)
		}
		if p.Transition != nil {
			position.Transition = n[p.Side].Transitions[*p.Transition].ID
		}
		message.Attack = append(message.Attack, position)
	}
	return message
}

func transitionIDs(net *petri.Net, firings []petri.Transition) []string {
	return Each(firings, func(t petri.Transition) string { return net.Transitions[t].ID })
}

// Match writes two places that correspond.
func (n TwoNets) Match(m tableau.Match) *pb.Match {
	return &pb.Match{First: n[proof.Left].Places[m.First].ID, Second: n[proof.Right].Places[m.Second].ID}
}

// ProvedComparison writes a claim of a verified certificate that compares two nets.
func ProvedComparison(c proof.Claim) *pb.ProvedClaim {
	return &pb.ProvedClaim{
		Relation: Relations.Message(c.Relation),
		Verdict:  Verdicts.Message(c.Verdict),
		Weak:     c.Weak,
		Text:     tableau.DescribeComparison(c),
	}
}
