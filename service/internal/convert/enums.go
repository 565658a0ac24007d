// Package convert translates between the library's values and the API's messages.
package convert

import (
	"slices"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Enum lists the API's value for each of the library's.
type Enum[L ~uint8, M ~int32] []M

// Message returns the API's value.
func (e Enum[L, M]) Message(value L) M { return e[value] }

// Library returns the library's value, and whether there is one.
func (e Enum[L, M]) Library(value M) (L, bool) {
	index := slices.Index(e, value)
	return L(max(index, 0)), index >= 0
}

// OrDefault returns the library's value, which for "unspecified" is its zero value.
func (e Enum[L, M]) OrDefault(value M) L {
	library, _ := e.Library(value)
	return library
}

// The enums.
var (
	Relations = Enum[proof.Relation, pb.Relation]{
		proof.ResourceBisimilarity: pb.Relation_RELATION_RESOURCE_BISIMILARITY,
		proof.ResourceSimilarity:   pb.Relation_RELATION_RESOURCE_SIMILARITY,
		proof.Bisimilarity:         pb.Relation_RELATION_BISIMILARITY,
	}
	Verdicts = Enum[proof.Verdict, pb.Verdict]{
		proof.Unknown:       pb.Verdict_VERDICT_UNKNOWN,
		proof.Equivalent:    pb.Verdict_VERDICT_EQUIVALENT,
		proof.NotEquivalent: pb.Verdict_VERDICT_NOT_EQUIVALENT,
	}
	Sides = Enum[proof.Side, pb.Side]{
		proof.Left:  pb.Side_SIDE_LEFT,
		proof.Right: pb.Side_SIDE_RIGHT,
	}
	Strategies = Enum[tableau.Strategy, pb.Strategy]{
		tableau.Fast:  pb.Strategy_STRATEGY_FAST,
		tableau.Paper: pb.Strategy_STRATEGY_PAPER,
	}
	Reasons = Enum[tableau.Reason, pb.Reason]{
		tableau.NoReason:    pb.Reason_REASON_UNSPECIFIED,
		tableau.OutOfTime:   pb.Reason_REASON_TIME,
		tableau.OutOfNodes:  pb.Reason_REASON_NODES,
		tableau.OutOfMemory: pb.Reason_REASON_MEMORY,
		tableau.Cancelled:   pb.Reason_REASON_CANCELLED,
		tableau.Overflow:    pb.Reason_REASON_OVERFLOW,
	}
	LevelKinds = Enum[tableau.LevelKind, pb.LevelKind]{
		tableau.LevelBounds:   pb.LevelKind_LEVEL_KIND_BOUNDS,
		tableau.LevelExact:    pb.LevelKind_LEVEL_KIND_EXACT,
		tableau.LevelInfinite: pb.LevelKind_LEVEL_KIND_INFINITE,
	}
	Completenesses = Enum[tableau.Completeness, pb.Completeness]{
		tableau.CutShort: pb.Completeness_COMPLETENESS_CUT_SHORT,
		tableau.UpToSize: pb.Completeness_COMPLETENESS_UP_TO_SIZE,
		tableau.Complete: pb.Completeness_COMPLETENESS_COMPLETE,
	}
)
