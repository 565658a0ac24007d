package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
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
	s, err := open(ctx, net, options)
	if err != nil {
		return LevelResult{}, err
	}
	defer s.close()
	if err := (Question{Left: q.Left, Right: q.Right, Relation: q.Relation}).validate(net); err != nil {
		return LevelResult{}, err
	}
	if q.Relation == proof.ResourceSimilarity {
		return LevelResult{}, &InputError{"relation", errors.New("levels apply to resource bisimilarity and bisimilarity only")}
	}
	pair := fast.Pair{q.Left, q.Right}
	result := LevelResult{Certificate: s.axiom(pair, q.Relation, new(proof.Depth(0)))}
	var attack Explanation
	result.Reason, err = s.run(func() {
		s.search = fast.New(s.index, s.observer)
		// Each improvement is verified at once, so there is a result whenever the budget ends.
		relate.Level(s.search, pair, q.Relation, func(bounds relate.Bounds) {
			certificate := s.search.Certify(bounds.Findings()...)
			s.verify(certificate)
			result = levelOf(bounds, certificate)
			attack = s.explain(certificate, pair, bounds.Upper.Formula)
		})
	})
	if err != nil {
		return LevelResult{}, err
	}
	if result.Kind != LevelBounds {
		result.Reason = NoReason
	}
	result.Explanation, result.Statistics = s.explainLevel(result, attack), s.meter.Statistics()
	return result, nil
}

func levelOf(bounds relate.Bounds, certificate *proof.Certificate) LevelResult {
	if bounds.AtLeast == rewrite.Unlimited {
		return LevelResult{Kind: LevelInfinite, Certificate: certificate}
	}
	result := LevelResult{AtLeast: bounds.AtLeast, AtMost: rewrite.Scope{Depth: bounds.AtMost}.Limit(), Certificate: certificate}
	if bounds.AtLeast == bounds.AtMost {
		result.Kind = LevelExact
	}
	return result
}
