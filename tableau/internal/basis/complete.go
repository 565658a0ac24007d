package basis

// A net with infinitely many classes never runs out of resources, so the sieve alone cannot call its basis
// complete. For a communication-free net, two further steps can.
//
// The first shows that some laws generate every equivalence. The primes' laws do if every place has a norm
// (primes.go). Otherwise it is enough that any two different resources which no law rewrites are not
// equivalent, and [separated] may show that.
//
// The second adds laws until every resource has just one normal form, which is what users of a complete
// basis rely on. That is so once the two ways to rewrite each overlap of two left sides meet (Newman's
// lemma), and adding a law wherever they do not comes to an end (Dickson's lemma).

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Finish tries to make the basis complete after [Sieve.Run], with further laws of up to a size, or of any
// size if that is zero. It changes nothing if it fails.
func (s *Sieve) Finish(maxSize petri.Count) {
	if s.Complete || s.primes == nil {
		return
	}
	d := s.primes
	s.meter.Try(s.allowance(), func() {
		if !d.normed {
			d.refineAll()
			if !separated(&d.family, slices.Concat(d.laws, s.Laws)) {
				return
			}
		}
		pairs, ok := s.completion(d.laws, cmp.Or(maxSize, petri.MaxCount))
		if !ok {
			return
		}
		var further []fast.Finding
		for _, pair := range pairs {
			s.meter.Hold(lawBytes)
			further = append(further, fast.Finding{Pair: pair})
		}
		laws := slices.Concat(s.Laws, s.Prove(further))
		s.Laws, s.Complete, s.Infinite = laws, len(laws) == len(s.Laws)+len(pairs), s.unbounded(laws)
	})
}

// unbounded reports whether some place can have any number of tokens that no law rewrites.
func (s *Sieve) unbounded(laws []fast.Finding) bool {
	bounded := map[petri.Place]bool{}
	for _, law := range laws {
		if left := law.Pair[proof.Left]; len(left) == 1 {
			bounded[left[0].Place] = true
		}
	}
	return len(bounded) < len(s.net.Places)
}

// directed returns the equation that rewrites the larger of two different resources to the smaller.
func directed(a, b petri.Multiset) *rewrite.Equation {
	if a.Compare(b) < 0 {
		a, b = b, a
	}
	return &rewrite.Equation{From: a, To: b, Scope: equiv.ResourceBisimilarity}
}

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

// completion returns the laws, smallest first, that the sieve's need in order to imply some others and to
// give each resource one normal form. It fails if one is too large.
func (s *Sieve) completion(others []fast.Finding, maxSize petri.Count) (further []fast.Pair, ok bool) {
	equations, arena := rewrite.NewSet(len(s.net.Places), s.meter), scratch.NewArena(s.meter)
	normal := func(m petri.Multiset) petri.Multiset {
		for equations.Reducible(m, s.scope) {
			const stepsAtOnce = 64
			arena.Rewind(0)
			m, _ = equations.Normalise(arena, m, s.scope, nil, stepsAtOnce)
			m = slices.Clone(m)
		}
		return m
	}
	var all []*rewrite.Equation
	ok = true
	join := func(a, b petri.Multiset) {
		a, b = normal(a), normal(b)
		if !a.Equal(b) {
			e := directed(a, b)
			s.meter.Hold(lawBytes)
			equations.Add(e)
			all = append(all, e)
			ok = ok && e.From.Size() <= maxSize
		}
	}
	for _, law := range s.Laws {
		all = append(all, directed(law.Pair[proof.Left], law.Pair[proof.Right]))
		equations.Add(all[len(all)-1])
	}
	for _, law := range others {
		join(law.Pair[proof.Left], law.Pair[proof.Right])
	}
	for i := 0; ok && i < len(all); i++ {
		for _, earlier := range all[:i] {
			s.meter.Charge(2 + len(earlier.From))
			rest := earlier.From.Sub(all[i].From)
			if rest.Equal(earlier.From) {
				continue // laws that share no token cannot disturb each other
			}
			s.meter.Charge(16)
			join(budget.Must(all[i].To.Add(rest)), budget.Must(earlier.To.Add(all[i].From.Sub(earlier.From))))
		}
	}
	for i := len(s.Laws); ok && i < len(all); i++ {
		s.meter.Charge(len(all))
		implies := func(later *rewrite.Equation) bool { return all[i].From.Covers(later.From) }
		if !slices.ContainsFunc(all[i+1:], implies) {
			further = append(further, fast.Pair{all[i].From, normal(all[i].To)})
		}
	}
	slices.SortFunc(further, func(a, b fast.Pair) int { return a[proof.Left].Compare(b[proof.Left]) })
	return further, ok
}
