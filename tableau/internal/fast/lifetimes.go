package fast

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// lifetimes rations the counting of how soon markings can stop. Some counts never finish, so they get
// a share of each attempt, and the tableau is sure to get the rest.
type lifetimes struct {
	formulas   *formula.Table
	meter      *budget.Meter
	each, left budget.Work
}

// allow sets the ration for an attempt with this limit.
func (l *lifetimes) allow(limit budget.Work) { l.each, l.left = limit/50, limit/2 }

func (l *lifetimes) of(m petri.Multiset) formula.Lifetime {
	if l.left <= 0 {
		return formula.Lifetime{}
	}
	before := l.meter.Work()
	life := l.formulas.Lifetime(m, l.each)
	if !life.Exact {
		l.left -= l.meter.Work() - before
	}
	return life
}

// refute returns a formula that holds of the left side and not the right, if one stops sooner.
func (l *lifetimes) refute(p Pair) formula.Formula {
	left, right := l.of(p[proof.Left]), l.of(p[proof.Right])
	switch {
	case left.Exact && left.AtLeast < right.AtLeast:
		return l.formulas.StopsWithin(left.AtLeast)
	case right.Exact && right.AtLeast < left.AtLeast:
		return l.formulas.StopsWithin(right.AtLeast).Not()
	}
	return formula.None
}
