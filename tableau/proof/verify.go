package proof

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Bytes is an amount of memory.
type Bytes int64

// Limits bounds the verifier's resources. The context bounds its time.
type Limits struct {
	Memory Bytes // zero means no limit
}

// ErrMemory reports that checking a certificate would take more memory than its limit.
var ErrMemory = errors.New("the memory limit is reached")

// InvalidError reports a certificate that does not prove its claims for the given net.
type InvalidError struct {
	Fault string // the first fault found, and its place in the certificate
}

func (e *InvalidError) Error() string { return "invalid certificate: " + e.Fault }

// Verify returns nil if c proves all of its claims for net, under the relabelling that c records,
// and an [*InvalidError] if it does not. Any other error means that the check did not finish: the
// context's error, [ErrMemory], [petri.ErrOverflow], or a malformed net.
func Verify(ctx context.Context, net *petri.Net, c *Certificate, limits Limits) error {
	p, err := Prepare(net)
	if err != nil {
		return fmt.Errorf("the net: %w", err)
	}
	return p.Verify(ctx, c, limits)
}

// VerifyComparison is [Verify] for a certificate that compares two nets.
func VerifyComparison(ctx context.Context, first, second *petri.Net, c *Certificate, limits Limits) error {
	p, err := Prepare(first)
	if err != nil {
		return fmt.Errorf("the first net: %w", err)
	}
	q, err := Prepare(second)
	if err != nil {
		return fmt.Errorf("the second net: %w", err)
	}
	return p.VerifyComparison(ctx, q, c, limits)
}

// verifier holds a certificate's tables once they are resolved against the net.
type verifier struct {
	subject
	second      *subject // of a comparison, until the glue
	beside      *subject // the same, from a glue that is put off until the quotient that follows
	certificate *Certificate
	weak        bool
	classes     []ClassID // those that no quotient has taken yet

	lemmasChecked bool
	lemmas        []lemma
	twins         []petri.Place // by place; nil if there are none
	formulas      []formula
	measures      []weights
	shrinkers     map[petri.Place][]*lemma // the lemmas that may shrink a marking before it is evaluated
	memo          map[memoKey]bool
}

func verify(m *meter, c *Certificate, nets ...*Prepared) error {
	v, err := derive(m, c, nets)
	if err != nil {
		return err
	}
	if len(v.classes) > 0 {
		return errors.New("there are more rows of classes than markings")
	}
	if err := v.checkTwins(c.Twins); err != nil {
		return err
	}
	if err := v.checkLemmas(); err != nil {
		return err
	}
	if err := eachRow(m, "measure", c.Measures, v.addMeasure); err != nil {
		return err
	}
	v.hold(entryBytes * Bytes(len(c.Formulas)))
	v.formulas = make([]formula, 0, len(c.Formulas))
	if err := eachRow(m, "formula", c.Formulas, v.addFormula); err != nil {
		return err
	}
	for i, claim := range c.Claims {
		if err := v.checkClaim(claim, v.sides[i]); err != nil {
			return fmt.Errorf("claim %d: %w", i+1, err)
		}
	}
	return nil
}

// eachRow checks the rows of a table, and adds to a fault where it is.
func eachRow[Row any](m *meter, table string, rows []Row, check func(Row) error) error {
	for i, row := range rows {
		m.tick(1)
		if err := check(row); err != nil {
			return fmt.Errorf("%s %d: %w", table, i+1, err)
		}
	}
	return nil
}

func (v *verifier) checkClaim(c Claim, sides pair) error {
	depth, err := resolveDepth(c.Depth)
	switch {
	case err != nil:
		return err
	case c.Relation > Bisimilarity:
		return errors.New("the relation is not known")
	case c.Relation == ResourceSimilarity && c.Depth != nil:
		return errors.New("resource similarity has no depths")
	case c.Verdict == Equivalent:
		return v.join(sides, c.Join, depth, c.Relation == Bisimilarity)
	case c.Verdict == NotEquivalent && c.Witness != nil:
		return v.checkWitness(sides, c.Witness, depth, c.Relation)
	case c.Verdict == NotEquivalent:
		return v.separate(sides, c.Formula, depth, c.Relation)
	}
	return errors.New("the verdict is neither equivalent nor not equivalent")
}

// separate checks that a formula, of the kind that the relation respects, holds of exactly one side.
func (v *verifier) separate(sides pair, id FormulaID, depth Depth, relation Relation) error {
	f, err := v.formula(id)
	if err != nil {
		return err
	}
	if err := f.allowed(fmt.Sprint("formula ", id), depth, relation); err != nil {
		return err
	}
	ofLeft := v.holds(id, sides[Left])
	if ofLeft == v.holds(id, sides[Right]) {
		return fmt.Errorf("formula %d is %t of both sides", id, ofLeft)
	}
	return nil
}

// allowed checks that markings which are related to a depth must agree on f.
func (f *formula) allowed(name string, depth Depth, relation Relation) error {
	switch {
	case f.depth > depth:
		return fmt.Errorf("%s looks deeper than %d", name, depth)
	case relation == Bisimilarity && f.adds:
		return fmt.Errorf("%s adds tokens, which bisimilarity does not allow", name)
	case relation == ResourceSimilarity && f.addsLater:
		return fmt.Errorf("%s adds tokens after a firing, which resource similarity does not allow", name)
	}
	return nil
}

// unlimited is the depth of a claim, lemma or formula that has no limit.
const unlimited Depth = math.MaxInt64

func resolveDepth(d *Depth) (Depth, error) {
	switch {
	case d == nil:
		return unlimited, nil
	case *d < 0 || *d == unlimited:
		return 0, fmt.Errorf("the depth %d is out of range", *d)
	}
	return *d, nil
}
