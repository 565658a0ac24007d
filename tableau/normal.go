package tableau

import (
	"context"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Normaliser rewrites markings by laws, so that a model checker can merge equivalent states.
// It is safe for concurrent use.
type Normaliser struct {
	byPlace map[petri.Place][]Pair // by the first place of the larger side
}

// NewNormaliser takes laws such as those of a [BasisResult], with their sides in either order. Laws in
// the short form are not enough for it to merge all equivalent markings.
func NewNormaliser(laws []Pair) *Normaliser {
	n := &Normaliser{byPlace: map[petri.Place][]Pair{}}
	for _, law := range laws {
		if law.Left.Compare(law.Right) < 0 {
			law = Pair{law.Right, law.Left}
		}
		if !law.Left.Equal(law.Right) {
			n.byPlace[law.Left[0].Place] = append(n.byPlace[law.Left[0].Place], law)
		}
	}
	return n
}

// Normalise replaces the larger side of a law by its smaller until none fits. Markings with the same
// normal form are equivalent. The converse holds for a complete basis, and for markings within the size
// up to which a basis is complete.
//
// A law is applied as often as it fits in one step. Laws that undo each other can still take a step
// for each token, which is what the context is for.
func (n *Normaliser) Normalise(ctx context.Context, m petri.Multiset) (petri.Multiset, error) {
	for i := 0; i < len(m); i++ {
		laws := n.byPlace[m[i].Place]
		at := slices.IndexFunc(laws, func(law Pair) bool { return m.Covers(law.Left) })
		if at < 0 {
			continue
		}
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		m, err = m.Replace(laws[at].Left, laws[at].Right, m.Repeats(laws[at].Left, laws[at].Right))
		if err != nil {
			return nil, fmt.Errorf("normalising: %w", err)
		}
		i = -1 // start again, since a law about an earlier place may now fit
	}
	return m, nil
}
