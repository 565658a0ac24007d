package basis

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// separated reports whether the distances show that the laws generate every equivalence.
//
// It first substitutes by the laws that remove a place, and directs the rest. Take two equivalent resources
// that these do not rewrite. One place at a time, it shows that they agree. Suppose that x has more tokens
// on p than y. A distance may then force x to mark its trap:
//
//   - If p has a finite weight, and they agree on the other places that have one, the sums differ. So the
//     distance is infinite.
//   - If p is in the trap, they agree on the rest of it, and a law rewrites 2p, then y has no token on p.
//     So y marks the rest of the trap, and so does x.
//
// If a law rewrites every resource that marks p and all those traps, there is no such x.
func separated(f *family, laws []fast.Finding) bool {
	net, meter := f.net, f.net.Meter
	substitution := shrink.NewSubstitution(meter, net.Net, shrink.Rules{})
	for _, law := range laws {
		substitution.Offer(law.Pair[proof.Left], law.Pair[proof.Right])
	}
	equations := rewrite.NewSet(len(net.Places), meter)
	for _, law := range laws {
		left, right := substitution.Apply(law.Pair[proof.Left]), substitution.Apply(law.Pair[proof.Right])
		if !left.Equal(right) {
			equations.Add(directed(left, right))
		}
	}
	reducible := func(m petri.Multiset) bool { return equations.Reducible(m, equiv.ResourceBisimilarity) }
	agreed := make([]bool, len(net.Places))
	for _, p := range substitution.Removed() {
		agreed[p] = true
	}
	var canMark func(x petri.Multiset, traps []petri.Multiset) bool
	canMark = func(x petri.Multiset, traps []petri.Multiset) bool {
		meter.Charge(8 + len(x))
		if reducible(x) || len(traps) == 0 {
			return !reducible(x)
		}
		meter.Charge(len(traps[0]))
		if slices.ContainsFunc(traps[0], func(t petri.Term) bool { return x.Count(t.Place) > 0 }) {
			return canMark(x, traps[1:])
		}
		return slices.ContainsFunc(traps[0], func(t petri.Term) bool {
			return !substitution.Removes(t.Place) && canMark(budget.Must(x.Add(single(t.Place))), traps[1:])
		})
	}
	forced := func(p petri.Place) (traps []petri.Multiset) {
		meter.Charge(len(f.distances))
		for _, d := range f.distances {
			weight := d.weights.Count(p)
			if weight == 0 || weight == never && !reducible(petri.Multiset{{Place: p, Count: 2}}) {
				continue
			}
			meter.Charge(len(d.weights))
			open := func(t petri.Term) bool {
				return t.Place != p && !agreed[t.Place] && (t.Count == never) == (weight == never)
			}
			if !slices.ContainsFunc(d.weights, open) {
				traps = append(traps, d.trap.Sub(single(p)))
			}
		}
		slices.SortStableFunc(traps, func(a, b petri.Multiset) int { return len(a) - len(b) })
		return traps
	}
	for progress := true; progress; {
		progress = false
		for p := range petri.Place(len(agreed)) {
			if !agreed[p] && !canMark(single(p), forced(p)) {
				agreed[p], progress = true, true
			}
		}
	}
	return !slices.Contains(agreed, false)
}
