package portfolio

// The two methods that go through markings, both on the base net: exploring them all, and following traces.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/states"
	"github.com/resbisim/resbisim/tableau/internal/traces"
	"github.com/resbisim/resbisim/tableau/proof"
)

// headStart is how long a turn must be before one net's markings are explored. Until then the tableau
// is quick enough, and its proofs are easier to read and need only format version 1.
const headStart budget.Work = 1 << 18

// exploreOneNet leaves a strong question to the tableau at first, and altogether if it must be in format 1.
func (p *Portfolio) exploreOneNet(work budget.Work) (*Answer, bool) {
	if work < headStart && !p.Weak {
		return nil, true
	}
	answer, more := p.explore(work)
	if answer != nil && p.OldFormat && !p.Weak && answer.Certificate.Version > proof.Version {
		return nil, false // the tableau will get there too, more slowly
	}
	return answer, more
}

// exploring names the stage.
const exploring = "exploring the markings"

// exploringShare is the engine's work for each unit of a turn. A tableau takes about two and a half.
const exploringShare = 6

func (p *Portfolio) explore(work budget.Work) (*Answer, bool) {
	base := p.base
	if p.states == nil {
		p.states = states.New(base.index, base.search.Formulas, base.pair)
	}
	p.stage(exploring, base.net)
	if !p.Weak {
		p.states.Offer(base.search.Laws())
	}
	outcome := p.states.Advance(exploringShare * work)
	if outcome.Verdict == proof.Unknown {
		return nil, !p.states.Full
	}
	if outcome.Verdict == proof.NotEquivalent && outcome.Steps == nil {
		return p.refuted(outcome.Formula), false
	}
	trace, found := p.traceInstead(outcome.Formula)
	if found {
		return p.certifyNo(trace), false
	}
	c := base.search.Certify(p.states.Folds...)
	c.Claims = []proof.Claim{{Relation: p.relation, Verdict: outcome.Verdict}}
	if outcome.Verdict == proof.NotEquivalent {
		c.Claims[0].Formula = base.search.Formulas.NewExporter(c).Export(outcome.Formula)
	}
	c.Steps, c.Classes = outcome.Steps, outcome.Classes
	return &Answer{p.restate(c, base.derived), base.search.Formulas, outcome.Formula}, false
}

func (p *Portfolio) followTraces(work budget.Work) (*Answer, bool) {
	p.stage("following sequences of firings", p.base.net)
	trace, found := p.tracer().Advance(2 * work)
	if !found {
		return nil, !p.traces.AllSame
	}
	return p.refuted(trace.Formula(p.base.search.Formulas)), false
}

func (p *Portfolio) tracer() *traces.Search {
	if p.traces == nil {
		p.traces = traces.New(p.base.index, p.base.search.Formulas, p.base.pair)
	}
	return p.traces
}
