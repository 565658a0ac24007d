package picture

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/internal/wording"
)

// drawAttack needs no folding of its own, since an explanation is already short.
func drawAttack(d *Diagram, s speaker, attack []*pb.Position) {
	d.explainSides()
	d.explain("One side fires a transition, and the other must answer with the same label. " +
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
		defender, shown := tree.Other(at.GetSide()), replies[at.GetId()]
		for _, next := range shown {
			d.join(arrow{from: boxes[at], to: boxes[next], lines: s.exchange(at.GetSide(), at, next.GetAnswer())})
		}
		switch hidden := int(at.GetAnswers()) - len(shown); {
		case at.GetAnswers() == 0:
			stuck := d.add(box{tone: failure, lines: []line{cannotAnswer(defender, at.GetLabel())}})
			d.join(arrow{from: boxes[at], to: stuck, lines: s.attack(at.GetSide(), at)})
		case hidden > 0:
			d.fold(boxes[at], wording.Count(hidden, "losing answer")+" hidden").lines = s.attack(at.GetSide(), at)
		}
	}
}

func cannotAnswer(defender pb.Side, label string) line {
	return say(failure, "✗ "+sideName(defender).text+" cannot do "+wording.Word(label))
}
