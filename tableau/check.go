package tableau

import (
	"context"
	"errors"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Strategy is a way to search.
type Strategy uint8

// The strategies.
const (
	Fast  Strategy = iota // shared rules, learned refutations and restarts
	Paper                 // the printed algorithm; only for resource bisimilarity with no depth
)

// Question asks whether two resources are related.
type Question struct {
	Left, Right petri.Multiset
	Relation    proof.Relation
	Depth       *proof.Depth // if set, look only this many firings ahead; not for resource similarity
	Strategy    Strategy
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
func Check(_ context.Context, _ *petri.Net, _ Question, _ Options) (Result, error) {
	return Result{}, errors.ErrUnsupported
}
