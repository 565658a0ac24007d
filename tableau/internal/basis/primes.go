package basis

// The norm of a resource is the least number of firings that disables every transition. In a
// communication-free net where every norm is finite, each resource is equivalent to a sum of primes in just
// one way (Christensen, Hirshfeld and Moller). So the laws that give each place's primes are a whole basis.
//
// A place's primes are found from those of the places of lower norm. Let t be a firing from p that lowers
// the norm, and suppose that p is equivalent to w, a sum of the primes found so far. Then w answers t with
// some u from a prime q. As the results are equivalent, u is in the class of t (distances.go), and as primes
// are unique, primes(post t) = w - q + primes(post u). That leaves one candidate for w for each u. If none
// is equivalent to p, then p is a new prime.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// decomposition is what is known of a communication-free net's primes.
type decomposition struct {
	family
	laws  []fast.Finding // each with a place on the left, and its primes on the right
	whole bool           // they generate every equivalence
}

// decompose finds the primes of the places that have a norm. It works once, and returns nil if the net is
// not communication-free or the work is too much.
func (s *Sieve) decompose() *decomposition {
	if s.decomposed {
		return s.primes
	}
	s.decomposed = true
	s.meter.Charge(len(s.net.Transitions))
	if !s.exact() || !s.net.CommunicationFree() {
		return nil
	}
	d := &decomposition{family: family{net: s.search.Net(), known: map[scratch.Key]bool{}}}
	if s.meter.Try(s.allowance(), func() { s.findPrimes(d) }) == budget.Finished {
		s.primes = d
	}
	return s.primes
}

func (s *Sieve) findPrimes(d *decomposition) {
	net := d.net
	var all []petri.Transition
	for t := range net.Transitions {
		all = append(all, petri.Transition(t))
	}
	d.add(all, nil)
	if len(d.distances) == 0 {
		return // some transition is always enabled, so there are no norms
	}
	norm := d.distances[0]
	classOf := d.refine(norm.trap)
	var places []petri.Place
	for p := petri.Place(len(net.Places)) - 1; p >= 0; p-- { // of equal places the last stays, as in the sieve
		if norm.trap.Count(p) == 0 {
			places = append(places, p)
		}
	}
	slices.SortStableFunc(places, func(p, q petri.Place) int { return cmp.Compare(norm.of(single(p)), norm.of(single(q))) })

	primes := shrink.NewSubstitution(s.meter, net.Net, shrink.Rules{})
	lowering := map[scratch.Key][]petri.Transition{} // by class: the firings from primes that lower the norm
	d.whole = len(norm.trap) == 0
	for _, p := range places {
		own := slices.DeleteFunc(slices.Clone(net.Consumers(p)), func(t petri.Transition) bool {
			return norm.of(net.Post(t)) >= norm.of(single(p))
		})
		candidates := func(yield func(petri.Multiset) bool) {
			if len(own) == 0 {
				yield(nil)
				return
			}
			after := primes.Apply(net.Post(own[0]))
			for _, u := range lowering[classOf[own[0]]] {
				made := primes.Apply(net.Post(u))
				if after.Covers(made) && !yield(budget.Must(after.Replace(made, net.Pre(u), 1))) {
					return
				}
			}
		}
		prime := true
		for w := range candidates {
			pair := fast.Pair{single(p), w}
			outcome := s.solve(pair, s.scope, budget.Endless)
			if outcome.Verdict == proof.Equivalent {
				s.meter.Hold(lawBytes)
				d.laws = append(d.laws, fast.Finding{Pair: pair, Outcome: outcome})
				primes.Replace(p, w)
				prime = false
				break
			}
		}
		for i := 0; prime && i < len(own); i++ {
			lowering[classOf[own[i]]] = append(lowering[classOf[own[i]]], own[i])
		}
	}
}

// Short takes the laws that give each place's primes, in place of running, if they are a whole basis.
func (s *Sieve) Short() bool {
	d := s.decompose()
	if d == nil || !d.whole {
		return false
	}
	s.Laws, s.members = d.laws, []petri.Multiset{nil}
	s.Complete, s.Infinite = true, len(d.laws) < len(s.net.Places)
	return true
}
