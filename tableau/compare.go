package tableau

import (
	"context"
	"errors"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/internal/portfolio"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// CompareQuestion asks whether the initial markings of two nets are bisimilar.
type CompareQuestion struct {
	Weak   bool // [petri.Tau] is silent
	Finish bool // reaching the final marking is visible, as by [petri.Net.WithFinish]
}

// Match is a place of each net, which a proof treats as one.
type Match struct{ First, Second petri.Place }

// CompareResult is the answer to a [CompareQuestion]. In its explanation the first net is the left side,
// and the second the right.
type CompareResult struct {
	Result
	First, Second *petri.Net // as they were compared: relabelled, and with the transition for finishing
	Matches       []Match    // for a yes: the places that its proof has the nets share, if any
	EveryMarking  bool       // the yes also holds from every marking of those places
}

// Compare answers a question about two nets, whose ids need not differ. Both are relabelled by the same
// rules. The question is decidable if both nets are bounded, and not in general. When the context or the
// budget ends, the verdict is unknown and the error is nil.
func Compare(ctx context.Context, first, second *petri.Net, q CompareQuestion, options Options) (CompareResult, error) {
	s, err := open(ctx, options)
	if err != nil {
		return CompareResult{}, err
	}
	defer s.close()
	s.Prepared, err = s.prepare(first, options.Relabel, "first")
	if err != nil {
		return CompareResult{}, err
	}
	other, err := s.prepare(second, options.Relabel, "second")
	if err != nil {
		return CompareResult{}, err
	}
	return s.compare(other, q)
}

// Compare is [Compare] on two nets that were prepared with the same rules.
func (p *Prepared) Compare(
	ctx context.Context, second *Prepared, q CompareQuestion, options Options,
) (CompareResult, error) {
	if !slices.Equal(p.rules, second.rules) {
		return CompareResult{}, &InputError{"relabel", errors.New("the two nets were prepared with different rules")}
	}
	return ask(ctx, p, q, options, func(s *session, q CompareQuestion) (CompareResult, error) {
		return s.compare(second, q)
	})
}

func (s *session) compare(second *Prepared, q CompareQuestion) (result CompareResult, err error) {
	result.First, result.Second, err = q.nets(s.net, second.net)
	if err != nil {
		return CompareResult{}, err
	}
	if q.Weak {
		s.allowForSilence(s.Prepared, second)
	}
	p := s.portfolio(q.Weak)
	verify := func(c *proof.Certificate) {
		c.Finish = q.Finish
		err := s.verifier.VerifyComparison(s.ctx, second.verifier, c, proof.Limits{Memory: s.meter.Spare()})
		if err != nil {
			budget.Stop(err)
		}
		c.Relabel = slices.Clone(s.rules)
	}
	var answer *portfolio.Answer
	result.Reason, err = s.runUnindexed(func() {
		unverified := p.Compare(result.First, result.Second)
		verify(unverified.Certificate)
		answer = unverified
	})
	if answer != nil {
		answer, err = s.plainest(answer, p.Plainer, verify)
	}
	if err != nil {
		return CompareResult{}, err
	}
	comparison := explain.Comparison{Nets: [2]*petri.Net{result.First, result.Second}, Weak: q.Weak}
	if answer == nil {
		result.Explanation.Lines = comparison.Unknown(result.Reason, result.Reason.isBudget(), p.Progress())
	} else {
		c := answer.Certificate
		result.Verdict, result.Certificate = c.Claims[0].Verdict, c
		if result.Verdict == proof.Equivalent {
			result.Matches = matchesOf(c, s.Prepared, second)
			result.EveryMarking = len(c.Claims) > 1 // the second claim says so
		}
		result.Explanation = explanationOf(comparison.Verdict(answer))
	}
	result.Statistics = s.meter.Statistics()
	return result, nil
}

func (s *session) portfolio(weak bool) *portfolio.Portfolio {
	return &portfolio.Portfolio{
		Context: s.ctx, Meter: s.meter, Observer: s.observer, Weak: weak, OldFormat: s.oldFormat,
	}
}

func (q CompareQuestion) nets(first, second *petri.Net) (_, _ *petri.Net, err error) {
	if !q.Finish {
		return first, second, nil
	}
	first, err = first.WithFinish()
	if err != nil {
		return nil, nil, &InputError{"first", err}
	}
	second, err = second.WithFinish()
	if err != nil {
		return nil, nil, &InputError{"second", err}
	}
	return first, second, nil
}

// matchesOf takes a verified certificate, so every id in it is a place's.
func matchesOf(c *proof.Certificate, first, second *Prepared) (matches []Match) {
	for _, step := range c.Steps {
		if step.Glue == nil {
			continue
		}
		for _, match := range step.Glue.Matches {
			p, _ := first.names().Lookup(match.First)
			q, _ := second.names().Lookup(match.Second)
			matches = append(matches, Match{p, q})
		}
	}
	return matches
}

// DescribeComparison puts a claim of a verified comparison into words, such as "the two nets are bisimilar".
func DescribeComparison(c proof.Claim) string { return explain.DescribeComparison(c) }
