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
		s.Complete = len(laws) == len(s.Laws)+len(pairs)
		s.Laws, s.Infinite = laws, s.unbounded(laws)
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
