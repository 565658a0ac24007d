package basis

// The norm of a resource is the least number of firings that disables every transition. In a
// communication-free net where every norm is finite, each resource is equivalent to a sum of primes in just
// one way (Christensen, Hirshfeld and Moller). So the laws that give each place's primes are a whole basis.
//
// All distances are finite in such a net. Resources that agree on them enable the same classes of
// transitions, and still agree after firings from the same class. So they are equivalent.
//
// A place's primes are found from those of the places of lower norm. Let t be a firing from p that lowers
// the norm, and suppose that p is equivalent to w, a sum of the primes found so far. Then w answers t with
// some u of the same class from a prime q, and as primes are unique, primes(post t) = w - q + primes(post u).
// Conversely, a w that solves this for some u agrees with p on every distance. If there is none, p is prime.

import (
	"cmp"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// decomposition is what is known of a communication-free net's primes.
type decomposition struct {
	family
	laws    []fast.Finding                // each with a place on the left, and its primes on the right
	lawOf   map[petri.Place]proof.LemmaID // numbered from 1, as in a certificate
	classOf []scratch.Key                 // by transition
	normed  bool                          // every place has a norm, so the laws generate every equivalence
}

// Decompose finds the primes of the places that have a norm, if the net is communication-free and the work
// is not too much. If all have one, the primes then answer every question, and the search none.
func (s *Subject) Decompose() {
	s.meter.Charge(len(s.net.Transitions))
	if s.weak() || !s.net.CommunicationFree() {
		return
	}
	d := &decomposition{lawOf: map[petri.Place]proof.LemmaID{}}
	d.family = family{net: s.search.Net(), known: map[scratch.Key]bool{}}
	ending := s.meter.Try(s.allowance(), func() { s.findPrimes(d) })
	if ending == budget.Finished {
		s.primes = d
	}
}

func (s *Subject) normed() bool { return s.primes != nil && s.primes.normed }

func (s *Subject) findPrimes(d *decomposition) {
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
	d.classOf = d.refine(norm.trap)
	d.normed = len(norm.trap) == 0
	var places []petri.Place
	for p := petri.Place(len(net.Places)) - 1; p >= 0; p-- { // of equal places the last stays, as in the sieve
		if norm.trap.Count(p) == 0 {
			places = append(places, p)
		}
	}
	slices.SortStableFunc(places, func(p, q petri.Place) int {
		return cmp.Compare(norm.weights.Count(p), norm.weights.Count(q))
	})
	lowering := map[scratch.Key][]petri.Transition{} // by class: the firings from primes that lower the norm
	for _, p := range places {
		own := slices.DeleteFunc(slices.Clone(net.Consumers(p)), func(t petri.Transition) bool {
			return norm.of(net.Post(t)) >= norm.weights.Count(p)
		})
		if len(own) == 0 {
			s.addLaw(d, p, nil)
			continue
		}
		after := d.expand(net.Post(own[0]))
		solves := func(u petri.Transition) bool {
			made := d.expand(net.Post(u))
			return after.Covers(made) && s.addLaw(d, p, budget.Must(after.Replace(made, net.Pre(u), 1)))
		}
		if !slices.ContainsFunc(lowering[d.classOf[own[0]]], solves) {
			for _, t := range own {
				lowering[d.classOf[t]] = append(lowering[d.classOf[t]], t)
			}
		}
	}
}

// addLaw takes p = w. Where some places have no norm it is only a guess, which the search must prove.
func (s *Subject) addLaw(d *decomposition, p petri.Place, w petri.Multiset) bool {
	if w.Size() > petri.MaxCount {
		budget.Stop(petri.ErrOverflow)
	}
	law := fast.Finding{Pair: fast.Pair{single(p), w}, Outcome: fast.Outcome{Verdict: proof.Equivalent}}
	if !d.normed && s.solve(law.Pair, equiv.ResourceBisimilarity, budget.Endless).Verdict != proof.Equivalent {
		return false
	}
	s.meter.Hold(lawBytes + scratch.TermBytes*len(w))
	d.laws = append(d.laws, law)
	d.lawOf[p] = proof.LemmaID(len(d.laws))
	return true
}

// expand replaces each token by its primes.
func (d *decomposition) expand(m petri.Multiset) petri.Multiset {
	var terms []petri.Term
	for _, term := range m {
		primes := petri.Multiset{term}
		if id := d.lawOf[term.Place]; id > 0 {
			primes = budget.Must(d.laws[id-1].Pair[proof.Right].Scale(term.Count))
		}
		d.net.Meter.Charge(2 + len(primes))
		terms = append(terms, primes...)
	}
	return budget.Must(petri.NewMultiset(terms...))
}

// certify proves any laws of a normed net. Its lemmas rewrite each place to its primes, which the search
// could not do, since it rewrites larger resources to smaller.
func (d *decomposition) certify(laws []fast.Finding) *proof.Certificate {
	net, c := d.net, &proof.Certificate{Version: proof.Version}
	defer net.Meter.Release(net.Meter.Held()) // the certificate is the caller's from here on
	join := func(sides fast.Pair) (steps []proof.Rewrite) {
		for side, m := range sides {
			for _, term := range m {
				if id := d.lawOf[term.Place]; id > 0 {
					steps = append(steps, proof.Rewrite{Side: proof.Side(side), Lemma: id, Times: term.Count})
				}
			}
		}
		const rowBytes, stepBytes = 128, 16
		net.Meter.Hold(rowBytes + stepBytes*len(steps))
		net.Meter.Charge(8 + len(sides[proof.Left]) + len(sides[proof.Right]))
		return steps
	}
	tokens := func(law fast.Finding, side proof.Side) proof.Tokens { return proof.TokensOf(net.Net, law.Pair[side]) }
	for _, law := range laws {
		claim := proof.Claim{Left: tokens(law, proof.Left), Right: tokens(law, proof.Right), Verdict: proof.Equivalent}
		claim.Join = join(law.Pair)
		c.Claims = append(c.Claims, claim)
	}
	for i, law := range d.laws {
		c.Lemmas = append(c.Lemmas, proof.Lemma{Left: tokens(law, proof.Left), Right: tokens(law, proof.Right)})
		for _, side := range [...]proof.Side{proof.Left, proof.Right} {
			answers := map[scratch.Key]petri.Transition{}
			for _, u := range net.Attacks(nil, law.Pair[side.Other()], nil) {
				answers[d.classOf[u]] = u
			}
			for _, t := range net.Attacks(nil, law.Pair[side], nil) {
				u := answers[d.classOf[t]]
				var made fast.Pair // the rest of each result is prime already
				made[side], made[side.Other()] = net.Post(t), net.Post(u)
				c.Answers = append(c.Answers, proof.Answer{
					Lemma: proof.LemmaID(i + 1), Side: side, Join: join(made),
					Attack: net.Transitions[t].ID, Answer: net.Transitions[u].ID,
				})
			}
		}
	}
	return c
}

// Short takes the laws that give each place's primes, in place of running, if they are a whole basis.
func (s *Sieve) Short() bool {
	if s.normed() {
		s.Laws, s.members = s.primes.laws, []petri.Multiset{nil}
		s.Complete, s.Infinite = true, len(s.Laws) < len(s.net.Places)
	}
	return s.normed()
}
