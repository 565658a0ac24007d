package fast

// The question that users ask first is whether one more token matters. It often does, but only once
// all the others are used up, which the tableau would play out one firing at a time. A probe plays it
// in bulk: it supplies whatever else a transition needs, and counts firings on both sides.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	manyTokens   petri.Count = 16  // from here on, counting is tried before the tableau
	fewTokens    petri.Count = 4   // what a rehearsal cuts the shared counts to
	leastAllowed budget.Work = 500 // what a probe needs to count the firings of one transition
	maxProbes                = 1 << 12
)

// probe is one count to compare.
type probe struct {
	kind    formula.Kind
	label   netindex.Label
	context func(Pair) petri.Multiset
	first   proof.Side  // the side that is measured in full
	weight  budget.Work // its claim on a round's work; the likelier probes are listed first and weigh more
}

// prober works through the probes for the question, in rounds with more and more work.
//
// A probe on large counts can be costly, so each is rehearsed on small ones. Those that succeed there
// are favoured, and take turns at getting more work than all the rest together.
type prober struct {
	*Search
	unrehearsed, favoured, others []probe
	small                         Pair
	listed                        bool
}

// promising reports whether the sides differ on a place that has many tokens.
func (p *prober) promising() bool { return mostInDifference(p.question.Pair) >= manyTokens }

func mostInDifference(pair Pair) (most petri.Count) {
	for side, m := range pair {
		for _, term := range m {
			if term.Count > pair[1-side].Count(term.Place) {
				most = max(most, term.Count)
			}
		}
	}
	return most
}

// try spends about that much work on each kind of probe, and reports whether one refuted the question.
func (p *prober) try(work budget.Work) bool {
	q, f := p.question, formula.None
	if p.Without&(Distances|Refinement) == 0 {
		p.meter.Try(work, func() { f = p.Formulas.Refining(q.Pair[proof.Left], q.Pair[proof.Right]) })
	}
	if !p.listed && p.Without&Probes == 0 {
		p.list()
	}
	refutes := func(_ probe, found formula.Formula) bool {
		f = found
		return p.Formulas.Refutes(f, q.Scope)
	}
	found := p.Formulas.Refutes(f, q.Scope) || p.round(&p.others, q.Pair, work/2, refutes)
	if !found {
		p.round(&p.unrehearsed, p.small, work/2, func(next probe, _ formula.Formula) bool {
			p.favoured = append(p.favoured, next)
			return false
		})
		// The first favoured probe has its turn, and goes to the back if it needs more.
		n := min(len(p.favoured), 1)
		turn := p.favoured[:n:n]
		found = p.round(&turn, q.Pair, 8*work, refutes)
		p.favoured = append(p.favoured[n:], turn...)
	}
	if found {
		p.refuteQuestion(f)
	}
	return found
}

// round shares the work among some probes, and keeps those that need more. It passes on the formulas
// that they find, until one is accepted.
func (p *prober) round(pending *[]probe, pair Pair, work budget.Work, accept func(probe, formula.Formula) bool) bool {
	var weights budget.Work
	for _, next := range *pending {
		weights += next.weight
	}
	perWeight, least := float64(work)/float64(weights), leastAllowed+budget.Work(4*len(pair[proof.Left]))
	for left := len(*pending); left > 0 && work > 0; left-- {
		next, before, f := (*pending)[0], p.meter.Work(), formula.None
		*pending = (*pending)[1:]
		share := max(budget.Work(perWeight*float64(next.weight)), least)
		ending := p.meter.Try(share, func() {
			first, second := pair[next.first], pair[next.first.Other()]
			f = p.Formulas.Counting(next.kind, next.label, next.context(pair), first, second)
		})
		if ending == budget.Spent {
			*pending = append(*pending, next)
		}
		work -= p.meter.Work() - before
		if f != formula.None && accept(next, f.NotIf(next.first == proof.Right)) {
			return true
		}
	}
	return false
}

// list makes the probes, likeliest first.
func (p *prober) list() {
	p.listed = true
	pair := p.question.Pair
	for side := 0; side < len(pair) && !p.question.Whole; side++ {
		for _, term := range pair[side].Sub(pair[1-side]) {
			for _, t := range p.net.Consumers(term.Place) {
				if p.net.Effect(t, term.Place) < 0 {
					p.add(p.net.Label(t), func(pair Pair) petri.Multiset { return p.supplies(pair, t, term.Place) })
				}
			}
		}
	}
	p.add(netindex.AllLabels, func(Pair) petri.Multiset { return nil })
	if !p.promising() {
		return
	}
	for place := 0; place < min(len(p.net.Places), maxProbes) && !p.question.Whole; place++ {
		// Flooding another place can make the tokens in question the scarce ones.
		p.add(netindex.AllLabels, func(pair Pair) petri.Multiset {
			return petri.Multiset{{Place: petri.Place(place), Count: mostInDifference(pair) + 1}}
		})
	}
	if p.Without&Rehearsal == 0 {
		excess := slices.Clone(common(pair))
		for i := range excess {
			excess[i].Count = max(excess[i].Count-fewTokens, 0)
		}
		p.small = Pair{pair[proof.Left].Sub(excess), pair[proof.Right].Sub(excess)}
		p.unrehearsed = slices.Clone(p.others)
	}
}

func (p *prober) add(label netindex.Label, context func(Pair) petri.Multiset) {
	weight := budget.Work(4 * maxProbes / (4 + len(p.others)))
	for _, first := range [...]proof.Side{proof.Left, proof.Right} {
		for _, kind := range [...]formula.Kind{formula.Run, formula.Halt} {
			if len(p.others) < maxProbes {
				p.others = append(p.others, probe{kind, label, context, first, weight})
			}
		}
	}
}

func common(pair Pair) petri.Multiset {
	return pair[proof.Left].Sub(pair[proof.Left].Sub(pair[proof.Right]))
}

// supplies returns the context in which t can use up exactly the tokens on one place, with nothing
// to spare there and with no other input running out first.
func (p *prober) supplies(pair Pair, t petri.Transition, scarce petri.Place) petri.Multiset {
	tokens := max(pair[proof.Left].Count(scarce), pair[proof.Right].Count(scarce))
	pre, post := p.net.Pre(t), p.net.Post(t)
	loss := -p.net.Effect(t, scarce)
	more := (max(tokens-pre.Count(scarce), 0) + loss - 1) / loss // firings after the first, rounded up
	needed := budget.Must(budget.Must(pre.Sub(post).Scale(more)).Add(pre))
	shared := common(pair)
	have := budget.Must(shared.Add(petri.Multiset{{Place: scarce, Count: tokens}}.Sub(shared)))
	return needed.Sub(have)
}
