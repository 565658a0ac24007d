package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// LevelQuestion asks for the greatest depth to which two resources are equivalent.
type LevelQuestion struct {
	Left, Right petri.Multiset
	Relation    proof.Relation // resource bisimilarity or bisimilarity
}

// LevelKind says what is known about a level.
type LevelKind uint8

// The kinds of level.
const (
	LevelBounds   LevelKind = iota // the budget ended, and only bounds are known
	LevelExact                     // AtLeast is the level
	LevelInfinite                  // the pair is equivalent to every depth
)

func (k LevelKind) String() string { return name(k, "bounds", "exact", "infinite") }

// LevelResult is the answer to a [LevelQuestion].
type LevelResult struct {
	Kind        LevelKind
	AtLeast     proof.Depth        // meaningless if the level is infinite
	AtMost      *proof.Depth       // nil if no upper bound is known
	Reason      Reason             // why only bounds are known
	Certificate *proof.Certificate // proves each bound, or equivalence; already verified
	Explanation Explanation
	Statistics  event.Statistics
}

// Level finds the equivalence level of a pair, with a formula of least depth.
func Level(ctx context.Context, net *petri.Net, q LevelQuestion, options Options) (LevelResult, error) {
	return askOnce(ctx, net, q, options, (*session).level)
}

// Level is [Level] on a prepared net.
func (p *Prepared) Level(ctx context.Context, q LevelQuestion, options Options) (LevelResult, error) {
	return ask(ctx, p, q, options, (*session).level)
}

func (s *session) level(q LevelQuestion) (LevelResult, error) {
	if err := (Question{Left: q.Left, Right: q.Right, Relation: q.Relation}).validate(s.net); err != nil {
		return LevelResult{}, err
	}
	if q.Relation == proof.ResourceSimilarity {
		err := errors.New("levels apply to resource bisimilarity and bisimilarity only")
		return LevelResult{}, &InputError{"relation", err}
	}
	pair := fast.Pair{q.Left, q.Right}
	bounds := relate.Bounds{AtMost: equiv.Unlimited}
	certificate := s.axiom(pair, q.Relation, new(proof.Depth(0)))
	var lastClaim explain.Explanation
	reason, err := s.run(func() {
		s.newSearch(s.observer)
		// Each improvement is verified at once, so there is a result whenever the budget ends.
		relate.Level(s.search, pair, q.Relation, func(better relate.Bounds) {
			c := s.search.Certify(better.Findings()...)
			s.verify(c)
			bounds, certificate = better, c
			lastClaim = s.speaker().Verdict(c, s.search.Formulas, pair, better.Upper.Formula)
		})
	})
	if err != nil {
		return LevelResult{}, err
	}
	result := levelOf(bounds, reason)
	result.Certificate = certificate
	result.Explanation = explanationOf(explain.Level(bounds, reason, lastClaim))
	result.Statistics = s.meter.Statistics()
	return result, nil
}

func levelOf(bounds relate.Bounds, stopped Reason) LevelResult {
	atMost := equiv.Scope{Depth: bounds.AtMost}.Limit()
	switch bounds.AtLeast {
	case equiv.Unlimited:
		return LevelResult{Kind: LevelInfinite}
	case bounds.AtMost:
		return LevelResult{Kind: LevelExact, AtLeast: bounds.AtLeast, AtMost: atMost}
	}
	return LevelResult{Kind: LevelBounds, AtLeast: bounds.AtLeast, AtMost: atMost, Reason: stopped}
}
