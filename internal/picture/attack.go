package picture

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
)

// drawAttack needs no folding of its own, since an explanation is already short.
func drawAttack(d *Diagram, s speaker, attack []*pb.Position) {
	d.explainSides(s)
	d.explain("One side moves, and the other must answer with the same label. " +
		"However it answers, a difference shows in the end.")
	replies := map[uint32][]*pb.Position{}
	boxes := map[*pb.Position]*box{}
	for _, at := range attack {
		replies[at.GetParent()] = append(replies[at.GetParent()], at)
		boxes[at] = d.add(box{lines: s.pair(at.GetLeft(), at.GetRight())})
	}
	for _, at := range attack {
		if at.GetTransition() == "" {
			d.join(arrow{from: boxes[at],
				to: d.add(box{tone: failure, lines: wrap(failure, "✗ "+at.GetText(), wrapColumns)})})
			continue
		}
		m, shown := moveFrom(at), replies[at.GetId()]
		for _, next := range shown {
			d.join(arrow{from: boxes[at], to: boxes[next], lines: s.exchange(m, answerBefore(next))})
		}
		switch hidden := int(at.GetAnswers()) - len(shown); {
		case at.GetMoreAnswers():
			d.fold(boxes[at], "more losing answers hidden").lines = s.attack(m)
		case at.GetAnswers() == 0:
			stuck := d.add(box{tone: failure, lines: s.cannotAnswer(m)})
			d.join(arrow{from: boxes[at], to: stuck, lines: s.attack(m)})
		case hidden > 0:
			d.fold(boxes[at], wording.Count(hidden, "losing answer")+" hidden").lines = s.attack(m)
		}
	}
}

func moveFrom(at *pb.Position) move {
	m := move{at.GetSide(), at.GetContext(), at.GetLabel(), at.GetSequence()}
	if len(m.firings) == 0 {
		m.firings = []string{at.GetTransition()}
	}
	return m
}

func answerBefore(at *pb.Position) []string {
	if len(at.GetAnswerSequence()) > 0 || at.GetAnswer() == "" {
		return at.GetAnswerSequence()
	}
	return []string{at.GetAnswer()}
}
