// Package states decides bisimilarity of two markings by exploring what they reach.
//
// If that is finite, refining a partition gives the verdict. A yes is the partition, and a no is a
// formula of least depth from its history. Even the part that is explored so far can give a no: the first
// k rounds of refinement look only k firings ahead.
package states

import (
	"errors"
	"math"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/partition"
	"github.com/resbisim/resbisim/tableau/internal/silent"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	maxEdges = 1 << 30 // a graph numbers them in 32 bits
	maxFolds = 32      // each is tried on the result of every firing
)

// Outcome is a verdict with what its certificate needs.
type Outcome struct {
	Verdict proof.Verdict
	Formula formula.Formula // for a no: holds of the left and not of the right
	Steps   []proof.Step
	Classes []proof.ClassID
}

// Progress says how far an engine has got.
type Progress struct {
	Markings int
	Complete bool        // there are no others
	Agree    proof.Depth // the two are bisimilar to this depth; not known of weak relations
	Full     bool        // it has given up, for want of memory or because a count overflowed
}

// Engine explores in turns.
type Engine struct {
	Progress
	Folds []fast.Finding // the laws that rewrite each marking; a certificate must start with their lemmas

	nets     []*netindex.Index
	weak     bool
	meter    *budget.Meter
	formulas *formula.Table // nil while the nets are apart
	pair     fast.Pair
	space    *space
	held     proof.Bytes // for the space
	spent    budget.Work // on the space
}

// New returns an engine that has done nothing yet. It is weak if the table of formulas is.
func New(net *netindex.Index, formulas *formula.Table, pair fast.Pair) *Engine {
	e := &Engine{weak: formulas.Weak(), meter: net.Meter}
	e.Join(net, formulas, pair)
	return e
}

// Apart returns an engine for the initial markings of two nets, which need not be copied into one.
// It has no formulas, and so finds no verdict but a yes until [Engine.Join].
func Apart(first, second *netindex.Index, weak bool) *Engine {
	return &Engine{
		nets: []*netindex.Index{first, second}, pair: fast.Pair{first.Initial, second.Initial},
		weak: weak, meter: first.Meter,
	}
}

// Join moves on to the two nets side by side. A complete space is the same there, and is kept. Any other
// starts again, since a law could not fold markings whose places have other numbers.
func (e *Engine) Join(net *netindex.Index, formulas *formula.Table, pair fast.Pair) {
	e.nets, e.formulas, e.pair = []*netindex.Index{net}, formulas, pair
	if !e.Complete {
		e.forget()
	}
}

// Advance explores for about that much work. Once it has all markings, it may take several times as much.
func (e *Engine) Advance(work budget.Work) (outcome Outcome) {
	before, start := e.meter.Held(), e.meter.Work()
	e.Full = !e.attempt(budget.Endless, func() {
		if e.space == nil {
			e.space = newSpace(e.pair, e.foldingPairs(), e.nets...)
		}
		e.space.explore(start + work)
		e.Markings, e.Complete = e.space.size(), e.space.complete()
	})
	e.held += e.meter.Held() - before
	e.spent += e.meter.Work() - start
	if !e.Full {
		outcome = e.judge(work)
		// An endless space must leave the other methods their memory, and refining needs as much again.
		spare := e.meter.Spare()
		e.Full = e.Full || !e.Complete && spare != 0 && spare < e.held || len(e.space.Edges) > maxEdges
	}
	if e.Full || outcome.Verdict != proof.Unknown {
		e.forget()
	}
	return outcome
}

// forget gives back the memory of the markings.
func (e *Engine) forget() {
	e.meter.Release(e.meter.Held() - e.held)
	e.space, e.held, e.spent = nil, 0, 0
}

// attempt reports whether the memory and the counts were enough. Other methods may do with less.
func (e *Engine) attempt(limit budget.Work, work func()) bool {
	var ending budget.Ending
	cause := e.meter.Run(func() { ending = e.meter.Try(limit, work) })
	if cause != nil && !errors.Is(cause, proof.ErrMemory) {
		budget.Stop(cause)
	}
	return cause == nil && ending != budget.Overflowed
}

func (e *Engine) judge(work budget.Work) (outcome Outcome) {
	defer e.meter.Release(e.meter.Held())
	patience := 16*e.spent + work // a refinement that takes longer starts again in the next turn
	switch {
	case e.Complete && e.weak:
		e.Full = !e.attempt(patience, func() { outcome = e.judgeWeakly() })
	case e.Complete:
		e.Full = !e.attempt(patience, func() { outcome = e.judgeStrongly(&e.space.Graph, math.MaxInt32) })
	case !e.weak && e.formulas != nil:
		e.attempt(work/4, func() {
			g, depth := e.space.start(int(work / workPerEdge))
			if proof.Depth(depth) > e.Agree {
				outcome = e.judgeStrongly(g, depth)
			}
		})
	}
	return outcome
}

// workPerEdge sizes the part of an unfinished graph that is refined, so that it takes a small share of a turn.
const workPerEdge = 32

// judgeStrongly refines for at most that many rounds.
func (e *Engine) judgeStrongly(g *partition.Graph, rounds partition.Round) Outcome {
	r := partition.NewRefiner(e.meter, g, partition.Strong, silent.None)
	left, right := e.space.roots[proof.Left], e.space.roots[proof.Right]
	for !r.Stable() && r.Rounds < rounds {
		r.Refine()
		switch {
		case r.Of[left] == r.Of[right]:
			e.Agree = max(e.Agree, proof.Depth(r.Rounds))
		case e.formulas == nil:
			return Outcome{}
		default:
			return Outcome{Verdict: proof.NotEquivalent, Formula: r.Distinguish(e.formulas, g.From, left, right)}
		}
	}
	if !e.Complete {
		return Outcome{}
	}
	quotient := &proof.Quotient{}
	for i := range e.Folds {
		quotient.Folds = append(quotient.Folds, proof.LemmaID(i+1))
	}
	return Outcome{Verdict: proof.Equivalent, Steps: []proof.Step{{Quotient: quotient}}, Classes: classesOf(r.Of)}
}

func classesOf(blocks []partition.Block) []proof.ClassID {
	classes := make([]proof.ClassID, len(blocks))
	for s, b := range blocks {
		classes[s] = proof.ClassID(b + 1)
	}
	return classes
}

// Offer takes proved laws, each a lemma of its own. If they would merge markings that it has met, the
// engine starts again and folds by them, which can make an infinite space finite.
func (e *Engine) Offer(laws []fast.Finding) {
	const sample = 256
	if e.space == nil || e.Complete {
		return
	}
	before := len(e.Folds)
	for _, law := range laws {
		known := slices.ContainsFunc(e.Folds, func(f fast.Finding) bool {
			return f.Pair[proof.Left].Equal(law.Pair[proof.Left])
		})
		e.meter.Charge(len(e.Folds))
		for i := 0; !known && len(e.Folds) < maxFolds && i < sample; i++ {
			m := e.space.unpack(partition.State(i * e.space.size() / sample))
			e.meter.Charge(1 + len(m)/4)
			if m.Covers(law.Pair[proof.Left]) {
				e.Folds = append(e.Folds, law)
				break
			}
		}
	}
	if len(e.Folds) > before {
		e.forget()
	}
}

func (e *Engine) foldingPairs() (pairs []fast.Pair) {
	for _, law := range e.Folds {
		pairs = append(pairs, law.Pair)
	}
	return pairs
}
