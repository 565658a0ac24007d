package picture

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/tableau/petri"
)

const captionColumns = 100

// Result draws the winning attack of a no, and otherwise the tableau as the search left it. It takes the
// one net of a question, or the two of a comparison.
func Result(result *pb.Result, final *tree.Tree, nets ...*petri.Net) *Diagram {
	d, s := new(Diagram), speaker{weak: result.GetWeak()}
	if lines := result.GetExplanation().GetLines(); len(lines) > 0 {
		d.title = printable(lines[0])
	}
	method, overtaken := final.Method()
	switch attack := result.GetExplanation().GetAttack(); {
	case len(attack) > 0:
		s.Names = phrase.NewNames(nets[0])
		if len(nets) > 1 {
			s.second = new(phrase.NewNames(nets[1]))
		}
		drawAttack(d, s, attack)
	case overtaken && result.GetVerdict() != pb.Verdict_VERDICT_UNKNOWN:
		d.explain("The proof was found by " + method + ", so it has no tree. The certificate holds it.")
	default:
		s.Names = phrase.NewNames(phrase.Together(nets...))
		drawTableau(d, s, final, result.Depth)
		if len(nets) > 1 {
			d.explain(phrase.TogetherLegend)
		}
		if s.weak {
			d.explain("Silent steps that decide nothing are taken before the search, so tokens may be further on.")
		}
	}
	return d
}

func (d *Diagram) explain(text string) {
	d.caption = append(d.caption, wrap(quiet, text, captionColumns)...)
}

func (d *Diagram) explainSides(s speaker) {
	pair := "Each box is a pair of resources: "
	if s.second != nil {
		pair = "Each box has a marking of each net: "
	}
	d.caption = append(d.caption, line{
		{pair, quiet}, s.side(pb.Side_SIDE_LEFT), {" vs ", quiet}, s.side(pb.Side_SIDE_RIGHT), {".", quiet},
	})
}
