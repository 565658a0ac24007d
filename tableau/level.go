package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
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
func Level(_ context.Context, _ *petri.Net, _ LevelQuestion, _ Options) (LevelResult, error) {
	return LevelResult{}, errors.ErrUnsupported
}
