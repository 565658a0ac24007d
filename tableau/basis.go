package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Pair is two resources. In a law, Left is the larger in the order of [petri.Multiset.Compare].
type Pair struct{ Left, Right petri.Multiset }

// BasisQuestion asks which resources of a net are interchangeable.
type BasisQuestion struct {
	// MaxSize is the most tokens in a side of a law. With a depth, zero means no limit. Otherwise zero
	// means the greatest size from 1 to 4 that leaves at most 20,000 resources to compare.
	MaxSize petri.Count
	Depth   *proof.Depth // if set, find the laws of the relation that looks this many firings ahead
	OnLaw   func(Pair)   // if set, called with each law once it is verified
}

// Completeness says how much of a relation some laws generate.
type Completeness uint8

// The degrees of completeness.
const (
	CutShort Completeness = iota // the budget ended, or some pairs stayed unknown
	UpToSize                     // every equivalence up to the size follows from the laws
	Complete                     // every equivalence follows from the laws
)

// BasisResult is the answer to a [BasisQuestion].
type BasisResult struct {
	Laws         []Pair
	Completeness Completeness
	Size         petri.Count        // the greatest size up to which every resource was classified
	Classes      int                // classes found; exact up to Size unless cut short
	Unknown      []Pair             // neither proved nor refuted
	Reason       Reason             // why the work stopped, if a budget ended
	Certificate  *proof.Certificate // one claim for each law, or 0 = 0 if there is none; already verified
	Statistics   event.Statistics
}

// Basis finds laws that generate resource bisimilarity, smallest first.
func Basis(_ context.Context, _ *petri.Net, _ BasisQuestion, _ Options) (BasisResult, error) {
	return BasisResult{}, errors.ErrUnsupported
}
