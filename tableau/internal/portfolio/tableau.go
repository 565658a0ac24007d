package portfolio

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/proof"
)

// tableau is the fast search on one derived net.
type tableau struct {
	*Portfolio
	derived
	name   string
	index  *netindex.Index
	search *fast.Search
	gluing Gluing // zero unless places are shared
}

func (p *Portfolio) newTableau(name string, d derived, index *netindex.Index, weak bool) *tableau {
	t := &tableau{Portfolio: p, derived: d, name: name, index: index}
	if weak {
		t.search = fast.NewWeak(index, p.Observer)
	} else {
		t.search = fast.New(index, p.Observer)
	}
	return t
}

// strongTableau serves a weak question beside a weak tableau. A strong yes is a weak yes, and the strong
// search has more ways to discard a wrong guess.
func (p *Portfolio) strongTableau(weak *tableau) *tableau {
	t := p.newTableau(weak.name+", counting silent firings too", weak.derived, weak.index, false)
	t.gluing = weak.gluing
	return t
}

// advance is a [method].
func (t *tableau) advance(work budget.Work) (*Answer, bool) {
	t.stage(t.name, t.search.Net().Net)
	var outcome fast.Outcome
	decide := func() { outcome = relate.Decide(t.search, t.pair, t.scope(), work) }
	if t == t.base {
		decide()
	} else {
		ending := t.Meter.Try(budget.Endless, decide)
		if ending == budget.Overflowed { // the counts of another net may fit
			t.search.Rest()
			return nil, false
		}
	}
	switch {
	case outcome.Verdict == proof.Equivalent:
		return t.answer(outcome), false
	case outcome.Verdict == proof.Unknown:
		t.search.Rest()
		return nil, true
	case t == t.base:
		trace, found := t.traceInstead(outcome.Formula)
		if found && trace != outcome.Formula {
			return t.certifyNo(trace), false
		}
		return t.answer(outcome), false
	}
	f := t.borrow(outcome.Formula, work)
	if f == formula.None && t.search.Formulas.Weak() == t.Weak {
		return t.answer(outcome), false
	}
	t.search.Rest()
	if f == formula.None {
		return nil, false // a strong no says nothing of a weak relation
	}
	return t.refuted(f), false
}

func (t *tableau) answer(outcome fast.Outcome) *Answer {
	finding := fast.Finding{Pair: t.pair, Relation: t.relation, Outcome: outcome}
	c := t.search.Certify(finding)
	if outcome.Verdict == proof.Equivalent && t.gluing.Matched > 0 && !t.fromInitial {
		t.optionally(func() {
			law, proved := t.everywhere()
			if proved && t.search.Current(outcome) {
				c = t.search.Certify(finding, law)
			}
			// Trying the law withdrew the question from the observer's forest. Its lemmas are proved, so this is quick.
			t.search.Solve(fast.Question{Pair: t.pair, Scope: t.scope(), Optional: true}, 4*t.search.FirstLimit())
		})
	}
	return &Answer{t.restate(c, t.derived), t.search.Formulas, outcome.Formula}
}

// everywhere briefly tries the law that the two flags are equal, unseen by the observer's question.
func (t *tableau) everywhere() (fast.Finding, bool) {
	flags := flagsOf(t.net)
	question := fast.Question{Pair: flags, Scope: equiv.ResourceBisimilarity, Auxiliary: true, Optional: true}
	outcome := t.search.Solve(question, 4*t.search.FirstLimit())
	return fast.Finding{Pair: flags, Outcome: outcome}, outcome.Verdict == proof.Equivalent
}
