package tableau

import (
	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Explanation says why a verdict holds. It is a summary of bounded length; the certificate is the proof.
type Explanation struct {
	Lines  []string   // sentences in the net's own names, free of control characters; the first states the verdict
	Attack []Position // for a no: the start of a winning attack, with parents before children
}

// PositionID is an index into [Explanation.Attack], counted from 1.
type PositionID uint32

// Position is a pair in a winning attack, with the attacker's move from it. Left and Right stay the
// question's left and right throughout. In a comparison, each side's places and transitions are its own net's.
type Position struct {
	Parent      PositionID       // zero for the first position
	Answer      petri.Transition // the defender's reply to the parent's move, if there is a parent
	Left, Right petri.Multiset
	Context     petri.Multiset    // what the attacker adds to both sides
	Side        proof.Side        // the side that can do what the other cannot match
	Transition  *petri.Transition // what it fires; nil if a count of firings tells the sides apart
	Label       petri.Label       // that transition's label
	Answers     int               // the defender's replies; those without a child are left out for brevity
	Text        string            // the move in words

	// Under a weak relation a move is a sequence of firings. Transition and Answer are then the visible
	// firing of theirs, or else the last.
	Weak           bool
	Sequence       []petri.Transition // the attacker's firings; never none
	AnswerSequence []petri.Transition // the defender's, in reply to the parent's move; if none, Answer means nothing
	MoreAnswers    bool               // the defender has more replies than Answers counts
}

// Describe puts a claim of a verified certificate into words, such as
// "ten and 2*five are resource bisimilar".
func Describe(names *petri.Names, c proof.Claim) string { return explain.Describe(names, c) }

func explanationOf(e explain.Explanation) Explanation {
	out := Explanation{Lines: e.Lines}
	for _, at := range e.Attack {
		out.Attack = append(out.Attack, Position{
			Parent: PositionID(at.Parent), Answer: at.Answer, Left: at.Left, Right: at.Right, Context: at.Context,
			Side: at.Side, Transition: at.Transition, Label: at.Label, Answers: at.Answers, Text: at.Text,
			Weak: at.Weak, Sequence: at.Sequence, AnswerSequence: at.AnswerSequence, MoreAnswers: at.MoreAnswers,
		})
	}
	return out
}
