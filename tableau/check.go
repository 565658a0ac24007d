package tableau

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/paper"
	"github.com/resbisim/resbisim/tableau/internal/portfolio"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Strategy is a way to search.
type Strategy uint8

// The strategies.
const (
	Fast  Strategy = iota // shared lemmas, learned refutations and restarts
	Paper                 // the printed algorithm; only for resource bisimilarity with no depth
)

func (s Strategy) String() string { return name(s, "fast", "paper") }

// Question asks whether two resources are related.
type Question struct {
	Left, Right petri.Multiset
	Relation    proof.Relation
	Depth       *proof.Depth // if set, look only this many firings ahead; not for resource similarity
	Strategy    Strategy
	Weak        bool // [petri.Tau] is silent; not with a depth or the paper's strategy
}

// Result is the answer to a [Question].
type Result struct {
	Verdict     proof.Verdict
	Reason      Reason             // why the verdict is unknown
	Certificate *proof.Certificate // already verified; nil if the verdict is unknown
	Explanation Explanation
	Statistics  event.Statistics
}

// Check answers a question. When the context or the budget ends, the verdict is unknown and the
// error is nil.
func Check(ctx context.Context, net *petri.Net, q Question, options Options) (Result, error) {
	return askOnce(ctx, net, q, options, (*session).check)
}

// Check is [Check] on a prepared net.
func (p *Prepared) Check(ctx context.Context, q Question, options Options) (Result, error) {
	return ask(ctx, p, q, options, (*session).check)
}

func (s *session) check(q Question) (Result, error) {
	if err := q.validate(s.net); err != nil {
		return Result{}, err
	}
	if q.Weak {
		s.allowForSilence(s.Prepared)
	}
	q.Depth = cloneDepth(q.Depth)
	pair := fast.Pair{q.Left, q.Right}
	p := s.portfolio(q.Weak)
	var answer *portfolio.Answer
	reason, err := s.run(func() {
		unverified := s.decide(q, p)
		s.verify(unverified.Certificate)
		answer = unverified
	})
	if err != nil {
		return Result{}, err
	}
	if answer == nil {
		lines := []string{s.speaker().Unknown(pair, q.Relation, q.Weak, reason)}
		if reason.isBudget() {
			outlook := explain.Outlook(q.Relation, q.Weak, q.Depth, p.Similarity)
			lines = slices.Concat(lines, explain.Tried(p.Progress()), outlook)
		}
		return Result{Reason: reason, Explanation: Explanation{Lines: lines}, Statistics: s.meter.Statistics()}, nil
	}
	improve := p.Plainer
	if s.search != nil {
		improve = func(no *portfolio.Answer) *portfolio.Answer { return s.plainer(q, no) }
	}
	answer, err = s.plainest(answer, improve, s.verify)
	if err != nil {
		return Result{}, err
	}
	c := answer.Certificate
	e := s.speaker().Verdict(c, answer.Formulas, pair, answer.Formula)
	e.Lines = append(e.Lines, explain.OwnLabels(s.ownLabels(q, e.Attack))...)
	return Result{
		Verdict: c.Claims[0].Verdict, Certificate: c, Explanation: explanationOf(e), Statistics: s.meter.Statistics(),
	}, nil
}

// decide returns a certificate that is not yet verified.
func (s *session) decide(q Question, p *portfolio.Portfolio) *portfolio.Answer {
	if q.Weak || q.Relation == proof.Bisimilarity && q.Depth == nil {
		return p.Check(s.index, fast.Pair{q.Left, q.Right}, q.Relation)
	}
	observer := s.observer
	if q.Strategy == Paper {
		certificate := paper.Decide(s.index, q.Left, q.Right, observer)
		if certificate != nil {
			return &portfolio.Answer{Certificate: certificate}
		}
		observer = nil // the tableau has had its say, and the fast search only fetches the formula
	}
	s.newSearch(observer)
	finding := fast.Finding{Pair: fast.Pair{q.Left, q.Right}, Relation: q.Relation, Depth: q.Depth}
	if q.Relation == proof.ResourceSimilarity {
		finding.Outcome = p.Similarity.Decide(s.search, finding.Pair)
	} else {
		finding.Outcome = relate.Decide(s.search, finding.Pair, equiv.ScopeOf(q.Relation, q.Depth), budget.Endless)
	}
	if q.Strategy == Paper && finding.Verdict != proof.NotEquivalent {
		budget.Stop(errors.New("the two strategies disagree"))
	}
	certificate := s.search.Certify(finding)
	return &portfolio.Answer{Certificate: certificate, Formulas: s.search.Formulas, Formula: finding.Formula}
}

// cloneDepth copies a depth, so that a certificate does not change with the caller's variable.
func cloneDepth(depth *proof.Depth) *proof.Depth {
	if depth == nil {
		return nil
	}
	return new(*depth)
}

func (q Question) validate(net *petri.Net) error {
	if err := net.ValidateResource(q.Left); err != nil {
		return &InputError{"left", err}
	}
	if err := net.ValidateResource(q.Right); err != nil {
		return &InputError{"right", err}
	}
	switch {
	case q.Relation > proof.Bisimilarity:
		return &InputError{"relation", errors.New("the relation is not known")}
	case q.Strategy > Paper:
		return &InputError{"strategy", errors.New("the strategy is not known")}
	case q.Weak && q.Strategy == Paper:
		err := errors.New("the paper's algorithm has no silent steps, so it decides no weak relation")
		return &InputError{"strategy", err}
	case q.Depth != nil && q.Relation == proof.ResourceSimilarity:
		return &InputError{"depth", errors.New("a depth applies to resource bisimilarity and bisimilarity only")}
	case q.Strategy == Paper && (q.Depth != nil || q.Relation != proof.ResourceBisimilarity):
		err := errors.New("the paper's algorithm decides only resource bisimilarity, with no depth")
		return &InputError{"strategy", err}
	}
	return validateDepth(q.Depth, q.Weak)
}

func validateDepth(depth *proof.Depth, weak bool) error {
	if depth != nil && weak {
		return &InputError{"depth", errors.New("a depth counts firings, so it does not apply to a weak relation")}
	}
	if depth != nil && (*depth < 0 || *depth > proof.Depth(petri.MaxCount)) {
		return &InputError{"depth", fmt.Errorf("%d is not between 0 and 10^15", *depth)}
	}
	return nil
}
