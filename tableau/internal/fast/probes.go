package fast

// The question that users ask first is whether one more token matters. It often does, but only once
// all the others are used up, which the tableau would play out one firing at a time. A probe plays it
// in bulk: it supplies whatever else a transition needs, and counts firings on both sides.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	manyTokens   petri.Count = 16  // from here on, counting is tried before the tableau
	leastAllowed budget.Work = 500 // what a probe needs to count the firings of one transition
	maxProbes                = 1 << 12
)

// probe is one count to compare.
type probe struct {
	kind    formula.Kind
	label   netindex.Label
	context func() petri.Multiset
	first   proof.Side // the side that is measured in full
}

// prober works through the probes for the question, in rounds with more and more work.
type prober struct {
	*Search
	pending []probe
	listed  bool
}

func newProber(s *Search) *prober { return &prober{Search: s} }

// promising reports whether the sides differ on a place that has many tokens.
func (p *prober) promising() bool {
	for side, m := range p.question.Pair {
		for _, term := range m {
			if term.Count >= manyTokens && term.Count > p.question.Pair[1-side].Count(term.Place) {
				return true
			}
		}
	}
	return false
}

// try shares the work among the pending probes, and reports whether one refuted the question.
func (p *prober) try(work budget.Work) bool {
	q, f := p.question, formula.None
	if p.Without&Refinement == 0 {
		p.meter.Try(work, func() { f = p.Formulas.Refining(q.Pair[proof.Left], q.Pair[proof.Right]) })
	}
	if !p.listed && p.Without&Probes == 0 {
		p.list()
	}
	share := max(work/budget.Work(len(p.pending)+1), leastAllowed)
	for left := len(p.pending); left > 0 && work > 0 && !p.Formulas.Refutes(f, q.Scope); left-- {
		next, before := p.pending[0], p.meter.Work()
		p.pending = p.pending[1:]
		ending := p.meter.Try(share+budget.Work(4*len(q.Pair[proof.Left])), func() {
			f = facing(next.first, p.Formulas.Counting(next.kind, next.label, next.context(), q.Pair[next.first], q.Pair[next.first.Other()]))
		})
		if work -= p.meter.Work() - before; ending == budget.Spent {
			p.pending = append(p.pending, next)
		}
	}
	if !p.Formulas.Refutes(f, q.Scope) {
		return false
	}
	p.refuteQuestion(f)
	return true
}

func (p *prober) list() {
	p.listed = true
	pair, most := p.question.Pair, petri.Count(0)
	if !p.question.Whole {
		for side, m := range pair {
			for _, term := range m.Sub(pair[1-side]) {
				most = max(most, m.Count(term.Place))
				for _, t := range p.net.Consumers(term.Place) {
					if p.net.Effect(t, term.Place) < 0 {
						p.add(p.net.Label[t], func() petri.Multiset { return p.supplies(t, term.Place, m.Count(term.Place)) })
					}
				}
			}
		}
	}
	p.add(netindex.AllLabels, func() petri.Multiset { return nil })
	if most >= manyTokens {
		// Flooding another place can make the tokens in question the scarce ones.
		for place := range min(len(p.net.Places), maxProbes) {
			p.add(netindex.AllLabels, func() petri.Multiset { return petri.Multiset{{Place: petri.Place(place), Count: most + 1}} })
		}
	}
}

func (p *prober) add(label netindex.Label, context func() petri.Multiset) {
	for _, first := range [...]proof.Side{proof.Left, proof.Right} {
		for _, kind := range [...]formula.Kind{formula.Run, formula.Halt} {
			if len(p.pending) < maxProbes {
				p.pending = append(p.pending, probe{kind, label, context, first})
			}
		}
	}
}

// supplies returns the context in which t can use up exactly the tokens on one place, with nothing
// to spare there and with no other input running out first.
func (p *prober) supplies(t petri.Transition, scarce petri.Place, tokens petri.Count) petri.Multiset {
	pre, post := p.net.Pre(t), p.net.Post(t)
	loss := -p.net.Effect(t, scarce)
	more := (max(tokens-pre.Count(scarce), 0) + loss - 1) / loss
	needed := budget.Must(budget.Must(pre.Sub(post).Scale(more)).Add(pre))
	pair := p.question.Pair
	shared := pair[proof.Left].Sub(pair[proof.Left].Sub(pair[proof.Right]))
	have := budget.Must(shared.Add(petri.Multiset{{Place: scarce, Count: tokens}}.Sub(shared)))
	return needed.Sub(have)
}
