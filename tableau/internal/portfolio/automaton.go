package portfolio

// A large automaton is someone's state space, so the other net is meant to have about as many markings.
// Exploring therefore goes first. Each edge is a transition, and a copy of them all takes more time and
// memory than exploring does, so the nets are not put side by side unless that gives no yes.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/states"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// largeAutomaton reports whether a net has one token, and more transitions than a person would draw.
func largeAutomaton(net *petri.Net) bool {
	const large = 2048
	notAnEdge := func(t petri.TransitionInfo) bool { return t.Pre.Size() != 1 || t.Post.Size() > 1 }
	return len(net.Transitions) >= large && net.Initial.Size() == 1 && !slices.ContainsFunc(net.Transitions, notAnEdge)
}

// workPerEdge is enough for another net with a few times as many firings as the automaton. If it has far
// more, or infinitely many, the other methods soon get their turn.
const workPerEdge = 32

func (p *Portfolio) compareWithAutomaton(nets [2]derived) *Answer {
	first, second := nets[proof.Left].net, nets[proof.Right].net
	p.states = states.Apart(netindex.New(first, p.Meter), netindex.New(second, p.Meter), p.Weak)
	p.stage(exploring, first)
	outcome := p.states.Advance(workPerEdge * budget.Work(len(first.Transitions)+len(second.Transitions)))
	if outcome.Verdict == proof.Equivalent {
		p.answered = true
		c := &proof.Certificate{Steps: outcome.Steps, Classes: outcome.Classes}
		c.Claims = []proof.Claim{{Relation: proof.Bisimilarity, Verdict: proof.Equivalent}}
		return &Answer{Certificate: p.restate(c, gluingSteps(nets, nil))}
	}
	p.setSideBySide(nets)
	p.states.Join(p.base.index, p.base.search.Formulas, p.base.pair)
	if p.states.Complete {
		return p.takeTurns(turns{p.explore, p.followTraces, p.gluing(nets), p.base.advance})
	}
	return p.takeTurns(turns{p.followTraces, p.explore, p.gluing(nets), p.base.advance})
}
