package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// SimplifyQuestion asks for a smaller net with the same behaviour.
type SimplifyQuestion struct {
	MaxSize petri.Count // the most tokens that may replace a place; zero is as in [BasisQuestion]
}

// Replacement is a law that removes a place. Both fields index the original net.
type Replacement struct {
	Place petri.Place
	By    petri.Multiset // has only places that remain
}

// SimplifyResult is the answer to a [SimplifyQuestion].
type SimplifyResult struct {
	Net          *petri.Net // with the labels that relabelling gave
	Replacements []Replacement
	Completeness Completeness       // of the search for laws; the net is correct whatever this says
	Size         petri.Count        // the greatest size up to which every resource was classified
	Reason       Reason             // why the search for laws stopped, if a budget ended
	Certificate  *proof.Certificate // for the original net: one claim for each replacement, or 0 = 0
	Statistics   event.Statistics
}

// Simplify removes the places that laws make redundant.
func Simplify(_ context.Context, _ *petri.Net, _ SimplifyQuestion, _ Options) (SimplifyResult, error) {
	return SimplifyResult{}, errors.ErrUnsupported
}
