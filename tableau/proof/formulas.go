package proof

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/resbisim/resbisim/tableau/petri"
)

// formula is a checked row, with what decides the relations and depths that it can refute.
type formula struct {
	Formula
	add       petri.Multiset
	labels    labelSet
	depth     Depth // markings that are equivalent to this depth agree on it
	adds      bool  // it adds tokens somewhere
	addsLater bool  // it adds tokens after a firing
	negates   bool  // one of the formulas that must hold after its step is a negation
}

func (v *verifier) formula(id FormulaID) (*formula, error) {
	if id < 1 || int64(id) > int64(len(v.formulas)) {
		return nil, fmt.Errorf("there is no earlier formula %d", id)
	}
	return &v.formulas[id-1], nil
}

func (v *verifier) addFormula(row Formula) error {
	switch negates, weak := row.Negate != 0, row.Weak != nil; {
	case !exactlyOne(negates, weak, row.Fire != nil, row.Run != nil, row.Halt != nil, row.Distance != nil):
		return errors.New("it must be exactly one of negate, fire, weak, run, halt and distance")
	case v.weak && !weak && !negates:
		return errors.New("it counts firings, which a weak claim does not allow")
	case !v.weak && weak:
		return errors.New("it serves weak claims only")
	}
	add, err := v.multiset(row.Add)
	if err != nil {
		return err
	}
	f := formula{Formula: row, add: add}
	if err := v.describe(&f); err != nil {
		return err
	}
	f.adds = f.adds || f.addsLater || len(add) > 0
	v.formulas = append(v.formulas, f)
	v.hold(termBytes * Bytes(len(f.labels)))
	return nil
}

// describe checks the fields of f's own kind, and works out its depth and where it adds tokens.
func (v *verifier) describe(f *formula) error {
	switch {
	case f.Negate != 0:
		inner, err := v.formula(f.Negate)
		if err != nil {
			return err
		}
		f.depth, f.adds, f.addsLater = inner.depth, inner.adds, inner.addsLater
	case f.Fire != nil || f.Weak != nil:
		step := cmp.Or(f.Fire, f.Weak)
		for _, id := range step.Then {
			inner, err := v.formula(id)
			if err != nil {
				return err
			}
			f.depth = max(f.depth, inner.depth)
			f.addsLater = f.addsLater || inner.adds
			f.negates = f.negates || inner.Negate != 0
		}
		f.labels, f.depth = labelSet{step.Label}, deeper(f.depth)
	case f.Run != nil:
		f.labels, f.depth = newLabelSet(f.Run.Labels), Depth(f.Run.Firings)
		return checkFirings(f.Run.Firings)
	case f.Halt != nil:
		f.labels, f.depth = newLabelSet(f.Halt.Labels), deeper(Depth(f.Halt.Firings))
		return checkFirings(f.Halt.Firings)
	default:
		w, err := v.measure(f.Distance.Measure)
		if err != nil {
			return err
		}
		f.depth = deeper(Depth(f.Distance.Firings))
		if w.refined {
			f.depth = unlimited
		}
		return checkFirings(f.Distance.Firings)
	}
	return nil
}

// deeper adds one, unless d is unlimited.
func deeper(d Depth) Depth { return min(d, unlimited-1) + 1 }

func checkFirings(n petri.Count) error {
	if n < 0 || n == huge {
		return fmt.Errorf("the number of firings %d is out of range", n)
	}
	return nil
}
