// Package basis finds the laws of a net by classifying its resources, smallest first.
//
// A resource that an earlier law rewrites is skipped. Any other is sifted through the formulas learned
// so far, to the one earlier resource that it could still equal. A yes gives a law, and a no gives a
// formula that tells the two apart. Once a size has no resource left, every larger one is rewritten
// too, and the basis is complete. For a communication-free net there are other ways to tell.
package basis

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// With no size given, the sieve goes as far as these allow, which takes a second or so on most nets.
const (
	defaultSize       petri.Count = 4
	defaultCandidates int         = 20_000
	weakCandidates    int         = 2_000 // there is no signature, so each class costs a search
)

// weakRetries is how often a weak pair that was put off gets twice the work. It may never be decided.
const weakRetries = 3

const lawBytes = 512

// Sieve classifies resources. Its fields are up to date whenever it stops.
type Sieve struct {
	Laws     []fast.Finding // each with its larger side on the left, except after [Sieve.Short]
	Unknown  []fast.Pair
	Complete bool
	Infinite bool // it is complete, with infinitely many classes

	// PlacesOnly, if set before it runs, asks only for the laws that have at most one token on a side.
	PlacesOnly bool

	*Subject
	scope     equiv.Scope
	equations *rewrite.Set
	buckets   map[scratch.Key]*tree
	signer    signer
	size      petri.Count      // the last size that was gone through
	previous  []petri.Multiset // the least members of the classes of that size, in rising order
	members   []petri.Multiset // those of every size
}

// New returns a sieve for the relation that the scope describes, which must not be whole.
func New(search *fast.Search, scope equiv.Scope) *Sieve { return Plain(search).Sieve(scope) }

// Sieve is [New] for any subject.
func (s *Subject) Sieve(scope equiv.Scope) *Sieve {
	return &Sieve{
		Subject: s, scope: scope, equations: rewrite.NewSet(len(s.net.Places), s.meter),
		buckets: map[scratch.Key]*tree{}, signer: signer{net: s.search.Net(), arena: scratch.NewArena(s.meter)},
	}
}

// Classes returns the number of classes found so far.
func (s *Sieve) Classes() int { return len(s.members) }

// Size returns the greatest size up to which every resource is classified.
func (s *Sieve) Size() petri.Count {
	size := s.size
	for _, pair := range s.Unknown {
		size = min(size, pair[proof.Left].Size()-1)
	}
	return size
}

// Run goes up to a size, or to the default if that is zero. It calls step between resources. A hard
// pair is put off until the end, so that it does not hold up the laws after it.
func (s *Sieve) Run(maxSize petri.Count, step func()) {
	s.classify(nil)
	s.previous = []petri.Multiset{nil}
	for s.size < maxSize || maxSize == 0 && s.affordable() {
		var classes []petri.Multiset
		for m := range s.candidates {
			if s.classify(m) {
				classes = append(classes, m)
			}
			step()
		}
		s.size, s.previous = s.size+1, classes
		if len(classes) == 0 {
			break
		}
	}
	limit := s.firstLimit()
	for round := 0; len(s.Unknown) > 0 && (round < weakRetries || !s.weak()); round++ {
		limit = min(2*limit, budget.Endless)
		for _, pair := range slices.Clone(s.Unknown) {
			s.retry(pair, limit)
			step()
		}
	}
	s.Complete = len(s.Unknown) == 0
	for range s.candidates {
		s.Complete = false
		break
	}
}

func (s *Sieve) affordable() bool {
	if s.size == 0 || s.scope != equiv.ResourceBisimilarity {
		return true
	}
	if s.size >= defaultSize {
		return false
	}
	count, most := len(s.members), defaultCandidates
	if s.weak() && !s.PlacesOnly {
		most = weakCandidates
	}
	for range s.candidates {
		count++
		if count > most {
			return false
		}
	}
	return true
}

// candidates yields the resources of the next size that no law rewrites, in rising order. Each is one
// of the previous size with a token on a place that is not after its first.
func (s *Sieve) candidates(yield func(petri.Multiset) bool) {
	for p := petri.Place(len(s.net.Places)) - 1; p >= 0; p-- {
		for _, smaller := range s.previous {
			if len(smaller) > 0 && smaller[0].Place < p {
				break
			}
			s.meter.Charge(4)
			m := budget.Must(smaller.Add(petri.Multiset{{Place: p, Count: 1}}))
			if !s.equations.Reducible(m, s.scope) && !yield(m) {
				return
			}
		}
	}
}

func (s *Sieve) firstLimit() budget.Work {
	if s.scope != equiv.ResourceBisimilarity {
		return budget.Endless // only an exact classification is sure to run out of resources
	}
	return s.Subject.firstLimit()
}

// classify finds a law for m, or else starts a class with it and returns true.
func (s *Sieve) classify(m petri.Multiset) bool {
	var key scratch.Key
	switch {
	case s.normed():
		key = scratch.KeyOf(s.primes.expand(m))
	case s.scope.Depth > 0 && !s.weak(): // silent firings can enable a label that the signature does not see
		key = s.signer.sign(m)
	}
	if s.buckets[key] == nil {
		s.buckets[key] = &tree{}
	}
	var unknown []fast.Pair
	leaves := s.buckets[key].sift(nil, s.Subject, m)
	for i := range leaves {
		leaves[i] = s.compare(m, leaves[i])
		if leaves[i] == nil {
			return false
		}
		for _, member := range leaves[i].members {
			if !slices.ContainsFunc(unknown, func(p fast.Pair) bool { return p[proof.Right].Equal(member) }) {
				unknown = append(unknown, fast.Pair{m, member})
			}
		}
	}
	const classBytes, pairBytes = 256, 64
	s.meter.Hold(classBytes*len(leaves) + pairBytes*len(unknown) + scratch.TermBytes*len(m))
	for i := 0; i < len(leaves) && (m.Size() <= 1 || !s.PlacesOnly); i++ {
		leaves[i].members = append(leaves[i].members, m)
	}
	s.members = append(s.members, m)
	s.Unknown = append(s.Unknown, unknown...)
	return true
}

// compare returns nil if it finds a law between m and a member of a leaf. Otherwise it returns the leaf
// where m now belongs, whose members could not be compared with it.
func (s *Sieve) compare(m petri.Multiset, leaf *tree) *tree {
	for i := 0; i < len(leaf.members); {
		pair := fast.Pair{m, leaf.members[i]}
		outcome := s.solve(pair, s.scope, s.firstLimit())
		switch outcome.Verdict {
		case proof.Equivalent:
			s.adopt(pair, outcome)
			return nil
		case proof.Unknown:
			i++
		case proof.NotEquivalent:
			leaf = leaf.split(s.Subject, outcome.Formula, i)
			// Members are in rising order, so those before this one have had their turn.
			i, _ = slices.BinarySearchFunc(leaf.members, pair[proof.Right], petri.Multiset.Compare)
		}
	}
	return leaf
}

func (s *Sieve) adopt(pair fast.Pair, outcome fast.Outcome) {
	s.meter.Hold(lawBytes)
	s.Laws = append(s.Laws, fast.Finding{Pair: pair, Depth: s.scope.Limit(), Outcome: outcome})
	s.equations.Add(&rewrite.Equation{From: pair[proof.Left], To: pair[proof.Right], Scope: s.scope})
}

// retry works on a pair that was put off. A side that a later law rewrites is no longer the least of its
// class, and the least has been compared in its own right.
func (s *Sieve) retry(pair fast.Pair, limit budget.Work) {
	reducible := func(m petri.Multiset) bool { return s.equations.Reducible(m, s.scope) }
	if !slices.ContainsFunc(pair[:], reducible) {
		outcome := s.solve(pair, s.scope, limit)
		switch outcome.Verdict {
		case proof.Unknown:
			return
		case proof.Equivalent:
			s.adopt(pair, outcome)
			s.members = slices.DeleteFunc(s.members, func(m petri.Multiset) bool { return m.Covers(pair[proof.Left]) })
		case proof.NotEquivalent:
		}
	}
	s.meter.Charge(len(s.Unknown))
	s.Unknown = slices.DeleteFunc(s.Unknown, func(p fast.Pair) bool {
		return p[proof.Left].Equal(pair[proof.Left]) && p[proof.Right].Equal(pair[proof.Right])
	})
}
