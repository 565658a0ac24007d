package basis

// Two resources are equivalent to depth 1 exactly when the same contexts enable each label. Hashing
// those contexts sorts most resources of a real net apart at once, with no search and no formula.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
)

type signer struct {
	net                *netindex.Index
	arena              *scratch.Arena
	consuming, enabled []petri.Transition
	needs              []need
}

// need is a context in which a resource enables a label, and which does not enable it alone.
type need struct {
	label   netindex.Label
	context petri.Multiset
}

// sign hashes the minimal needs of m, so resources with different signatures are not equivalent.
func (s *signer) sign(m petri.Multiset) (signature scratch.Key) {
	s.arena.Rewind(0)
	s.consuming, s.needs = s.net.Attacks(s.consuming[:0], m, nil), s.needs[:0]
	for _, t := range s.consuming {
		n := need{s.net.Label(t), s.arena.Sub(s.net.Pre(t), m)}
		s.enabled = s.net.Enabled(s.enabled[:0], n.context, n.label)
		if len(s.enabled) == 0 {
			s.needs = append(s.needs, n)
		}
	}
	slices.SortFunc(s.needs, func(a, b need) int {
		return cmp.Or(cmp.Compare(a.label, b.label), a.context.Compare(b.context))
	})
	first := 0 // of the needs with the current label
	for i, n := range s.needs {
		if s.needs[first].label != n.label {
			first = i
		}
		s.net.Meter.Charge(1 + i - first)
		implies := func(smaller need) bool { return n.context.Covers(smaller.context) }
		if !slices.ContainsFunc(s.needs[first:i], implies) {
			signature = signature.With(n.context).And(uint64(n.label), 0)
		}
	}
	return signature
}
