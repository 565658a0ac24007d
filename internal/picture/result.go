package picture

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/tableau/petri"
)

const captionColumns = 100

// Result draws the winning attack of a no, and otherwise the tableau as the search left it.
func Result(net *petri.Net, result *pb.Result, final *tree.Tree) *Diagram {
	d, s := new(Diagram), speaker{phrase.NewNames(net)}
	if lines := result.GetExplanation().GetLines(); len(lines) > 0 {
		d.title = printable(lines[0])
	}
	if attack := result.GetExplanation().GetAttack(); len(attack) > 0 {
		drawAttack(d, s, attack)
	} else {
		drawTableau(d, s, final, result.Depth)
	}
	return d
}

func (d *Diagram) explain(text string) {
	d.caption = append(d.caption, wrap(quiet, text, captionColumns)...)
}

func (d *Diagram) explainSides() {
	d.caption = append(d.caption, line{
		{"Each box is a pair of resources: ", quiet},
		sideName(pb.Side_SIDE_LEFT), {" vs ", quiet}, sideName(pb.Side_SIDE_RIGHT), {".", quiet},
	})
}
