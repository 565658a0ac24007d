// Package portfolio answers the questions that no one method serves: whether two nets are bisimilar,
// whether two whole markings are, and the weak relations.
//
// It first changes the nets by steps that a verifier can replay, and then lets the methods take turns
// under one budget, with twice the work in each round.
package portfolio

import (
	"context"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/internal/states"
	"github.com/resbisim/resbisim/tableau/internal/traces"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Portfolio answers one question. The caller sets the exported fields.
type Portfolio struct {
	Context   context.Context
	Meter     *budget.Meter
	Observer  event.Observer // may be nil
	Weak      bool
	OldFormat bool // a strong question about one net must have a certificate of version 1

	Similarity relate.Similarity // how far a question of resource similarity got

	relation proof.Relation
	claimed  [2]proof.Tokens // the sides as the claim names them; none in a comparison
	staged   bool            // the methods work on other nets than the user's, which the observer must be told
	base     *tableau        // on the one net, or on the two side by side
	glued    *tableau        // the latest on the two glued together
	states   *states.Engine
	traces   *traces.Search
	answered bool
}

// method works for about that long. It says when it has nothing more to try.
type method func(work budget.Work) (answer *Answer, more bool)

// turns is the methods that have more to try.
type turns []method

// take gives each method a turn, until one has an answer.
func (t *turns) take(work budget.Work) *Answer {
	var alive turns
	for _, method := range *t {
		answer, more := method(work)
		if answer != nil {
			return answer
		}
		if more {
			alive = append(alive, method)
		}
	}
	*t = alive
	return nil
}

// Answer is a certificate that is not yet verified, with what an explanation needs.
type Answer struct {
	Certificate *proof.Certificate
	Formulas    *formula.Table
	Formula     formula.Formula // for a no: holds of the left and not of the right
}

// Progress says how far each method got. A nil field is a method that never ran.
type Progress struct {
	Glued  *Gluing
	States *states.Progress
	Traces *traces.Progress

	Unchecked bool // some method had an answer, so the rest is beside the point
}

// Progress is for an explanation of an unknown verdict.
func (p *Portfolio) Progress() (progress Progress) {
	if p.answered {
		return Progress{Unchecked: true}
	}
	if p.glued != nil {
		progress.Glued = &p.glued.gluing
	}
	if p.states != nil && p.states.Markings > 0 {
		progress.States = &p.states.Progress
	}
	if p.traces != nil && !p.traces.Found && p.traces.Agree+p.traces.Walks > 0 {
		progress.Traces = &p.traces.Progress
	}
	return progress
}

// Check asks about two multisets of one net. The relation must be bisimilarity unless it is weak.
func (p *Portfolio) Check(net *netindex.Index, pair fast.Pair, relation proof.Relation) *Answer {
	p.relation, p.staged = relation, p.Weak
	p.claimed = [2]proof.Tokens{proof.TokensOf(net.Net, pair[proof.Left]), proof.TokensOf(net.Net, pair[proof.Right])}
	d := derived{net: net.Net, pair: pair}
	if p.Weak {
		d = p.substitute(d)
		net = netindex.New(d.net, p.Meter)
	}
	p.base = p.newTableau("the tableau", d, net, p.Weak)
	if relation == proof.ResourceSimilarity {
		p.stage(p.base.name, d.net)
		return p.base.answer(p.Similarity.Decide(p.base.search, d.pair))
	}
	methods := turns{p.base.advance, p.followTraces}
	if p.Weak {
		methods = append(methods, p.strongTableau(p.base).advance)
	}
	if relation == proof.Bisimilarity {
		methods = append(methods, p.exploreOneNet)
	}
	return p.takeTurns(methods)
}

// Compare asks about the initial markings of two nets.
func (p *Portfolio) Compare(first, second *petri.Net) *Answer {
	p.relation, p.staged = proof.Bisimilarity, true
	var nets [2]derived
	var hasAutomaton bool
	for side, net := range [...]*petri.Net{first, second} {
		nets[side] = derived{net: net, pair: fast.Pair{net.Initial, net.Initial}}
		if largeAutomaton(net) {
			hasAutomaton = true
		} else if p.Weak {
			nets[side] = p.substitute(nets[side])
		}
	}
	if hasAutomaton {
		return p.compareWithAutomaton(nets)
	}
	p.setSideBySide(nets)
	return p.takeTurns(turns{p.gluing(nets), p.followTraces, p.explore, p.base.advance})
}

func (p *Portfolio) setSideBySide(nets [2]derived) {
	both := p.glue(nets, nil)
	p.base = p.newTableau("the tableau, with the nets side by side", both, netindex.New(both.net, p.Meter), p.Weak)
}

// takeTurns returns only with an answer. The base tableau never gives up, so otherwise the budget ends it.
func (p *Portfolio) takeTurns(methods turns) *Answer {
	for work := p.base.search.FirstLimit(); ; work = min(2*work, budget.Endless/16) {
		answer := methods.take(work)
		if answer != nil {
			p.answered = true
			return answer
		}
	}
}

func (p *Portfolio) stage(method string, net *petri.Net) {
	if p.staged && p.Observer != nil {
		p.Observer.Observe(event.Stage{Method: method, Net: net})
	}
}

func (p *Portfolio) scope() equiv.Scope { return equiv.ScopeOf(p.relation, nil) }
