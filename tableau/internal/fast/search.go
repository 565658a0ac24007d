package fast

import (
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Pair is two multisets, indexed by [proof.Side].
type Pair [2]petri.Multiset

// mirrors reports whether two pairs have the same sides, in either order.
func (p Pair) mirrors(q Pair) bool {
	return p[0].Equal(q[0]) && p[1].Equal(q[1]) || p[0].Equal(q[1]) && p[1].Equal(q[0])
}

// Question asks whether a pair is equivalent in a scope.
type Question struct {
	Pair
	equiv.Scope
	Context   petri.Multiset // already in the pair; only reported to the observer
	Auxiliary bool           // not the user's question, so the observer sees it as a lemma
	Optional  bool           // the caller can do without an answer, so an overflow gives unknown and stops nothing
}

// Outcome is the answer to a [Question], with what its certificate needs.
type Outcome struct {
	Verdict proof.Verdict
	Formula formula.Formula // for a no: holds of the left and not of the right
	join    [2][]rewrite.Step
	twins   []proof.Twin
	net     *netindex.Index // for a yes: the net that it was proved on
}

// Search answers questions about one net. Later questions reuse the refutations and the proved
// lemmas of earlier ones.
type Search struct {
	Formulas *formula.Table
	Without  Technique // switched off, to measure what they are worth

	// Final says that the outcomes go straight into a strong certificate with no steps. So a no may be a
	// witness, which cannot be evaluated, and a yes may rest on twins, which are not lemmas.
	Final bool

	net     *netindex.Index
	meter   *budget.Meter
	arena   *scratch.Arena
	refuter refuter
	lemmas  lemmas
	trace   tracer
	agenda  agenda
	plan    plan
	limit   budget.Work // of the attempt
	colours []colour    // by place
	weak    *weakness   // nil unless the relations are weak
	killers map[scratch.Key][]formula.Formula

	firstLimit budget.Work // zero until first asked for

	question  Question
	root      goal
	rootScope equiv.Scope // the question's, or shallower while deepening
	attempted bool        // so the next attempt is a restart
	outcome   Outcome
	buffers   buffers
}

// New returns a search that reports to the observer, which may be nil.
func New(net *netindex.Index, observer event.Observer) *Search {
	s := &Search{net: net, meter: net.Meter, arena: scratch.NewArena(net.Meter)}
	nodeOf := func(step rewrite.Step) event.NodeID { return s.lemmas.of(step).shown.node }
	s.trace = tracer{net: net, observer: observer, nodeOf: nodeOf}
	s.lemmas = newLemmas(net, &s.trace, &s.agenda)
	s.Formulas = formula.NewTable(net, s.lemmas.proved)
	s.refuter = newRefuter(net, s.Formulas)
	return s
}

// Net returns the net that the search is about.
func (s *Search) Net() *netindex.Index { return s.net }

// Rest ends the latest question, and takes its tree from the observer. Proved lemmas stay.
func (s *Search) Rest() {
	s.lemmas.forget(&s.root)
	s.trace.closeQuestion()
}

// Refute takes a no that was found by other means, and shows it to the observer.
func (s *Search) Refute(q Question, f formula.Formula) Outcome {
	s.Rest()
	s.question = q
	s.trace.openQuestion(q)
	s.refuteQuestion(f)
	return s.outcome
}

// Solve answers a question, or gives up with an unknown verdict after about that much work.
func (s *Search) Solve(q Question, limit budget.Work) Outcome {
	s.Rest()
	s.dropIdleShortcuts()
	s.question, s.outcome = q, Outcome{}
	s.trace.openQuestion(q)
	known := s.refuter.recall(q.Pair, q.Scope)
	if known != formula.None {
		s.refuteQuestion(known)
		return s.outcome
	}
	ending := s.meter.Try(limit, s.restarts)
	if ending == budget.Overflowed && !q.Optional {
		budget.Stop(petri.ErrOverflow)
	}
	return s.outcome
}

// attempt works on goals in the plan's order until the question is decided.
func (s *Search) attempt() {
	s.openRoot()
	swept := s.meter.Work()
	for s.outcome.Verdict == proof.Unknown {
		g := s.agenda.next()
		if g != nil {
			s.work(g)
		}
		if s.root.closed && (g == nil || s.meter.Work()-swept > s.lemmas.sweepCost()) {
			swept = s.meter.Work()
			switch proved := s.lemmas.sweep(&s.root); {
			case proved:
				s.proveQuestion()
			case g == nil: // no goal is open, so only weak answers leave a doubt
				s.takeShortcuts()
				s.openRoot()
			}
		}
	}
}

func (s *Search) openRoot() {
	s.root = goal{}
	s.agenda.start(s.plan.order, &s.root)
}

func (s *Search) proveQuestion() {
	s.outcome = Outcome{Verdict: proof.Equivalent, join: s.root.chains(), net: s.net}
	if s.weak != nil {
		s.weak.kept = len(s.weak.shortcuts)
	}
}

// refuteQuestion ends the search with a formula that holds of the question's left and not its right.
func (s *Search) refuteQuestion(f formula.Formula) {
	if s.Formulas.Node(f).Kind != formula.Witnessed {
		s.refuter.record(s.question.Pair, f)
	}
	s.trace.refute(s.trace.question, s.Formulas, f)
	s.outcome = Outcome{Verdict: proof.NotEquivalent, Formula: f}
}
