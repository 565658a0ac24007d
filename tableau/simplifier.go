package tableau

import (
	"cmp"
	"errors"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/basis"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// simplifier keeps the latest smaller net that is verified.
type simplifier struct {
	*session // on the watched net
	user     *session
	watch    shrink.Watch
	rules    shrink.Rules
	prover   *basis.Subject // of the replacements, in the watched net

	result  SimplifyResult
	smaller *petri.Net // the result's net, still watched
	lost    bool       // the latest laws gave a replacement that could not be certified
}

func (z *simplifier) strongly(maxSize petri.Count) (err error) {
	var laws BasisResult
	p := publisher{session: z.session}
	z.withReserve(func() { laws, err = p.basis(BasisQuestion{MaxSize: maxSize, Short: true}) })
	if err != nil {
		return err
	}
	if p.sieve != nil {
		z.prover = p.sieve.Subject
	}
	z.result.Reason, err = z.run(func() { z.use(laws.Laws) })
	if z.result.Reason == NoReason {
		z.result.Completeness, z.result.Size, z.result.Reason = laws.Completeness, laws.Size, laws.Reason
	}
	return err
}

// weakly takes the laws that need no search, and then those that the sieve finds in the smaller net. A
// smaller net has fewer resources and simpler laws, so it starts again for as long as places go. Single
// tokens have the first turn, since they are few.
func (z *simplifier) weakly(maxSize petri.Count) (err error) {
	z.result.Reason, err = z.runUnindexed(func() {
		silent := z.rules.Silent(z.meter, z.net)
		z.prover = basis.Weak(z.ctx, z.meter, z.net, silent)
		shrunk := z.use(pairsOf(silent))
		if !shrunk {
			z.use(nil) // the rest starts from a smaller net, if only by its idle and repeated transitions
		}
		z.useSilent()
	})
	for size := petri.Count(1); err == nil && z.result.Reason == NoReason; {
		before := len(z.result.Replacements)
		var sieve *basis.Sieve
		var searching Reason
		held := z.meter.Held()
		z.withReserve(func() {
			searching, err = z.runUnindexed(func() {
				sieve = basis.Weak(z.ctx, z.meter, z.smaller, nil).Sieve(equiv.ResourceBisimilarity)
				sieve.PlacesOnly = true
				sieve.Run(size, func() {})
			})
		})
		if err != nil || sieve == nil {
			z.result.Reason = searching
			break
		}
		var laws []Pair
		for _, law := range sieve.Laws {
			laws = append(laws, pairOf(law.Pair))
		}
		z.result.Size = sieve.Size()
		completeness := completenessOf(sieve, len(sieve.Unknown))
		z.meter.Release(held) // the sieve is done with
		z.result.Reason, err = z.runUnindexed(func() {
			shrunk := z.use(z.original(laws))
			if shrunk {
				z.useSilent()
			}
		})
		z.result.Reason = cmp.Or(searching, z.result.Reason)
		switch {
		case len(z.result.Replacements) > before:
			size = 1
		case size != maxSize:
			size = maxSize
		default:
			if z.result.Reason == NoReason && !z.lost {
				z.result.Completeness = completeness
			}
			return err
		}
	}
	return err
}

// useSilent takes the smaller net's laws that need no search, for as long as they remove places.
func (z *simplifier) useSilent() {
	for more := true; more; {
		more = z.use(z.original(pairsOf(shrink.Silent(z.meter, z.smaller, nil))))
	}
}

func pairsOf(laws []shrink.SilentLaw) (pairs []Pair) {
	for _, law := range laws {
		pairs = append(pairs, Pair{petri.Multiset{{Place: law.Place, Count: 1}}, law.By})
	}
	return pairs
}

// original renumbers laws of the smaller net. They hold in the original too (proof/substitute.go).
func (z *simplifier) original(laws []Pair) []Pair {
	var places []petri.Place
	for p, info := range z.net.Places {
		if len(places) < len(z.smaller.Places) && z.smaller.Places[len(places)].ID == info.ID {
			places = append(places, petri.Place(p))
		}
	}
	renumber := func(m petri.Multiset) petri.Multiset {
		m = slices.Clone(m)
		for i := range m {
			m[i].Place = places[m[i].Place]
		}
		return m
	}
	for i, law := range laws {
		laws[i] = Pair{renumber(law.Left), renumber(law.Right)}
	}
	return laws
}

// use removes what places it can by further laws, and reports whether the net has lost any. It changes the
// result only once the replacements are verified.
func (z *simplifier) use(laws []Pair) bool {
	substitution := z.substitution(z.result.Replacements)
	for _, law := range laws {
		substitution.Offer(law.Left, law.Right)
	}
	gains := func(removed int) bool { return removed > len(z.result.Replacements) || z.smaller == nil }
	if !gains(len(substitution.Removed())) {
		return false
	}
	var claims []fast.Finding
	for _, p := range substitution.Removed() {
		token := petri.Multiset{{Place: p, Count: 1}}
		claims = append(claims, fast.Finding{Pair: fast.Pair{token, substitution.Apply(token)}})
	}
	if len(claims) > 0 {
		claims = z.prover.Prove(claims)
	}
	var replacements []Replacement
	for _, claim := range claims {
		replacements = append(replacements, Replacement{claim.Pair[proof.Left][0].Place, claim.Pair[proof.Right]})
	}
	z.lost = len(claims) < len(substitution.Removed())
	if z.lost && !z.rules.Weak {
		budget.Stop(errors.New("a replacement that follows from the laws was refuted"))
	}
	// No replacement has a place that another removes, so any of them are correct without the rest.
	smaller := z.substitution(replacements).Shrink()
	if !gains(len(claims)) || z.lost && !z.keepsShape(smaller) {
		return false
	}
	if len(claims) > 0 {
		certificate := z.prover.Certify(claims)
		if z.net != z.user.net {
			z.verify(certificate)
			z.watch.Restrict(certificate)
		}
		z.user.verify(certificate)
		z.result.Certificate = certificate
	}
	z.smaller, z.result.Net, z.result.Replacements = smaller, z.watch.Strip(smaller), replacements
	return true
}

// keepsShape reports whether a net still has all the sources and sinks. Leaving out a replacement may
// bring back a silent transition that it had made idle.
func (z *simplifier) keepsShape(smaller *petri.Net) bool {
	rules, _ := shrink.Keeping(z.watch.Strip(smaller), nil, true)
	return len(rules.Sources) >= len(z.rules.Sources) && len(rules.Sinks) >= len(z.rules.Sinks)
}

func (z *simplifier) substitution(replacements []Replacement) *shrink.Substitution {
	substitution := shrink.NewSubstitution(z.meter, z.net, z.rules)
	for _, r := range replacements {
		substitution.Replace(r.Place, r.By)
	}
	return substitution
}
