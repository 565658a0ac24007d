package tableau

// Once a no is verified, some more work goes into the reason for it. None of that can lose the verdict:
// the first certificate is kept until a better one is verified too.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/plain"
	"github.com/resbisim/resbisim/tableau/internal/portfolio"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// plainest returns a verified answer, or for a no the one that improve finds in its place, if any.
func (s *session) plainest(
	answer *portfolio.Answer, improve func(*portfolio.Answer) *portfolio.Answer, verify func(*proof.Certificate),
) (_ *portfolio.Answer, err error) {
	if answer.Certificate.Claims[0].Verdict != proof.NotEquivalent {
		return answer, nil
	}
	s.withReserve(func() { // for the explanation
		_, err = s.runUnindexed(func() {
			if better := improve(answer); better != nil {
				verify(better.Certificate)
				answer = better
			}
		})
	})
	s.meter.Resume(s.ctx)
	return answer, err
}

// plainer is [portfolio.Portfolio.Plainer] for a no of the session's own search.
func (s *session) plainer(q Question, no *portfolio.Answer) *portfolio.Answer {
	finding := fast.Finding{Pair: fast.Pair{q.Left, q.Right}, Relation: q.Relation, Depth: q.Depth}
	finding.Verdict, finding.Formula = proof.NotEquivalent, no.Formula
	finding, improved := plain.Improve(no.Formulas, finding)
	if !improved {
		return nil
	}
	return &portfolio.Answer{Certificate: s.search.Certify(finding), Formulas: no.Formulas, Formula: finding.Formula}
}

// ownLabels returns groups of labels, each that of one transition alone, which are all that tells the sides
// apart. With each group made one label, a yes has been verified.
func (s *session) ownLabels(q Question, attack []explain.Position) (groups [][]petri.Label) {
	if !slices.ContainsFunc(attack, func(at explain.Position) bool {
		return at.Transition != nil && plain.LabelledByName(s.net.Transitions[*at.Transition])
	}) {
		return nil
	}
	_ = s.meter.Run(func() { // it is only a hint, whatever stops it
		finding := fast.Finding{Pair: fast.Pair{q.Left, q.Right}, Relation: q.Relation, Depth: q.Depth}
		found, net, c := plain.Regroup(s.index, finding)
		if c != nil && proof.Verify(s.ctx, net, c, proof.Limits{Memory: s.meter.Spare()}) == nil {
			groups = found
		}
	})
	return groups
}
