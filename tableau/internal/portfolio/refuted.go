package portfolio

// Whichever method finds a no, it is stated on the base net if it can be, and as a trace if there is a
// short one. A formula speaks of labels, so it means the same on the nets glued or side by side.

import (
	"context"
	"time"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/plain"
	"github.com/resbisim/resbisim/tableau/internal/traces"
	"github.com/resbisim/resbisim/tableau/proof"
)

// tidying is the work that a plainer reason is worth: some tens of milliseconds.
const tidying budget.Work = 1 << 20

// refuted answers with a formula of the base table, or with a trace in its place.
func (p *Portfolio) refuted(f formula.Formula) *Answer {
	trace, found := p.traceInstead(f)
	if found {
		f = trace
	}
	return p.certifyNo(f)
}

// traceInstead looks for a trace that is not much longer than f is deep.
func (p *Portfolio) traceInstead(f formula.Formula) (formula.Formula, bool) {
	if f == formula.None {
		return f, false
	}
	formulas := p.base.search.Formulas
	var trace traces.Trace
	var found bool
	p.optionally(func() {
		trace, found = p.tracer().Shortest(tidying)
		if !found && p.Weak && !p.traces.AllSame && !formulas.IsTrace(f) {
			trace, found = p.traces.Advance(tidying)
		}
	})
	if !found {
		return f, false
	}
	const fewFirings = 8 // a count says more than a longer trace
	n, length := formulas.Node(f), proof.Depth(len(trace.Labels))
	plainer := p.Weak || length <= fewFirings && length <= n.Depth || n.Kind == formula.Fire && length/2 <= n.Depth
	return trace.Formula(formulas), plainer
}

// optionally gives some work half of the time that is left, since a verdict is waiting to be certified.
// If the whole budget has ended, the next charge finds that out again.
func (p *Portfolio) optionally(work func()) {
	if deadline, ok := p.Context.Deadline(); ok {
		ctx, cancel := context.WithTimeout(p.Context, time.Until(deadline)/2)
		defer cancel()
		p.Meter.Resume(ctx)
		defer p.Meter.Resume(p.Context)
	}
	_ = p.Meter.Run(work)
}

// Plainer returns a no with a reason that is less to read, or nil. It shows the observer nothing.
func (p *Portfolio) Plainer(no *Answer) *Answer {
	base := p.base
	if no.Formulas != base.search.Formulas || no.Formulas.IsTrace(no.Formula) {
		return nil // a trace has been shortened already
	}
	finding := fast.Finding{Pair: base.pair, Relation: p.relation}
	finding.Verdict, finding.Formula = proof.NotEquivalent, no.Formula
	finding, improved := plain.Improve(no.Formulas, finding)
	if !improved {
		return nil
	}
	return base.answer(finding.Outcome)
}

func (p *Portfolio) certifyNo(f formula.Formula) *Answer {
	base := p.base
	p.stage(base.name, base.search.Net().Net)
	return base.answer(base.search.Refute(fast.Question{Pair: base.pair, Scope: p.scope()}, f))
}

// borrow returns this tableau's formula as one of the base table, if it refutes the question there
// within that much work.
func (t *tableau) borrow(f formula.Formula, work budget.Work) (borrowed formula.Formula) {
	formulas, pair := t.base.search.Formulas, t.base.pair
	t.Meter.Try(work+tidying, func() {
		imported := formulas.Import(t.search.Formulas, f)
		if imported != formula.None {
			borrowed = formulas.Separating(imported, pair[proof.Left], pair[proof.Right])
		}
	})
	return borrowed
}
