package plain

// Two models often have the same traces, and differ in when they choose. The plainest reason is then a
// trace after which one side may refuse a label, and the other may not.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
)

// refusal tries the traces along the formula's lines of play, whoever plays them, with each label that
// ends one.
func (f *finder) refusal() {
	const most = 64 // traces, shortest first
	type line struct {
		labels []netindex.Label
		node   *formula.Node
	}
	f.meter.Try(2*f.work, func() {
		start := f.Formulas.Node(f.Formula)
		lines := []line{{[]netindex.Label{start.Label}, start}}
		var endings []netindex.Label
		for i := 0; i < len(lines); i++ {
			at := lines[i]
			if len(at.node.Then) == 0 && !slices.Contains(endings, at.node.Label) {
				endings = append(endings, at.node.Label)
			}
			for _, part := range at.node.Then {
				if next := f.Formulas.Node(part); next.Kind == formula.Fire && len(lines) < most {
					lines = append(lines, line{append(slices.Clip(at.labels), next.Label), next})
				}
			}
		}
		for i := 0; i < len(lines) && start.Kind == formula.Fire; i++ {
			for _, refused := range endings {
				f.meter.Charge(8 * len(lines[i].labels))
				g := f.Formulas.Fire(nil, refused, nil).Not()
				for _, label := range slices.Backward(lines[i].labels) {
					g = f.Formulas.Fire(nil, label, []formula.Formula{g})
				}
				f.offer(f.Formulas.InContext(start.Add, g))
			}
		}
	})
}
