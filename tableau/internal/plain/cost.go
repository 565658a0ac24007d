package plain

import "github.com/resbisim/resbisim/tableau/internal/formula"

// cost is about how much there is to read in the telling of a formula.
type cost int64

const (
	perPlace   cost = 1  // of a context
	perLabel   cost = 2  // of a sequence that one side plays whatever the answers
	perLine    cost = 8  // any other round, or a run of one label
	perMeasure cost = 12 // any other count
	perTurn    cost = 4  // the other side attacks, or tokens are added midway
	perCase    cost = 8  // the answers fail in different ways

	// A refined measure cannot be put into words at all. The limit keeps sums from overflowing.
	perObscurity cost = 200
	maxCost      cost = 1 << 40
)

func (f *finder) cost(g formula.Formula) cost {
	g = g.NotIf(g.Negated())
	if known, ok := f.costs[g]; ok {
		return known
	}
	n := f.Formulas.Node(g)
	f.meter.Charge(4 + len(n.Then))
	total := perLine + perPlace*cost(len(n.Add))
	switch {
	case f.obscure(n), n.Kind == formula.Witnessed: // so that any count of fewer firings beats a witness
		total += perObscurity
	case n.Kind == formula.Run:
		total += 2 * perLabel // so that it beats the same run spelt out, unless that is very short
	case n.Kind != formula.Fire:
		total += perMeasure - perLine
	}
	for _, part := range n.Then {
		next := f.Formulas.Node(part)
		total += f.cost(part)
		switch {
		case len(n.Then) > 1:
			total += perCase
		case part.Negated() || len(next.Add) > 0:
			total += perTurn
		case next.Kind == formula.Fire:
			total += perLabel - perLine
		}
		total = min(total, maxCost)
	}
	f.costs[g] = total
	return total
}

func (f *finder) obscure(n *formula.Node) bool {
	return n.Kind == formula.Distance && f.Formulas.Measures().Get(n.Measure).Earlier != 0
}
