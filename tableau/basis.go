package tableau

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/basis"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Pair is two resources. In a law, Left is the larger in the order of [petri.Multiset.Compare], unless
// [BasisQuestion.Short] is set.
type Pair struct{ Left, Right petri.Multiset }

// BasisQuestion asks which resources of a net are interchangeable.
type BasisQuestion struct {
	// MaxSize is the most tokens in a side of a law. With a depth, zero means no limit. Otherwise zero
	// means the greatest size from 1 to 4 that leaves at most 20,000 resources to compare, or 2,000 if
	// weak, and larger laws too if they make the basis complete.
	MaxSize petri.Count
	Depth   *proof.Depth // if set, find the laws of the relation that looks this many firings ahead
	OnLaw   func(Pair)   // if set, called with each law once it is verified
	Weak    bool         // [petri.Tau] is silent; not with a depth

	// Short asks for one law for each place that is not prime, such as p3 = 3*p1, with the place on the left.
	// A communication-free net has such a basis if every place can be emptied, and it is complete. With
	// other nets, a size, a depth or Weak, this has no effect. The short form is not for [NewNormaliser].
	Short bool
}

// Completeness says how much of a relation some laws generate.
type Completeness uint8

// The degrees of completeness.
const (
	CutShort Completeness = iota // the budget ended, or some pairs stayed unknown
	UpToSize                     // every equivalence up to the size follows from the laws
	Complete                     // every equivalence follows from the laws
)

func (c Completeness) String() string {
	return name(c, "cut short", "complete up to a size", "complete")
}

// BasisResult is the answer to a [BasisQuestion].
type BasisResult struct {
	Laws         []Pair
	Completeness Completeness
	Size         petri.Count        // the greatest size up to which every resource was classified
	Classes      int                // classes found; exact up to Size unless cut short
	Unknown      []Pair             // neither proved nor refuted
	Reason       Reason             // why the work stopped, if a budget ended
	Certificate  *proof.Certificate // one claim for each law, or 0 = 0 if there is none; already verified
	Statistics   event.Statistics
	Infinite     bool // the basis is complete, and there are infinitely many classes
}

// Basis finds laws that generate resource bisimilarity, smallest first.
// [NewNormaliser] rewrites markings by them.
func Basis(ctx context.Context, net *petri.Net, q BasisQuestion, options Options) (BasisResult, error) {
	return askOnce(ctx, net, q, options, (*session).basis)
}

// Basis is [Basis] on a prepared net.
func (p *Prepared) Basis(ctx context.Context, q BasisQuestion, options Options) (BasisResult, error) {
	return ask(ctx, p, q, options, (*session).basis)
}

func (s *session) basis(q BasisQuestion) (BasisResult, error) {
	p := publisher{session: s, onLaw: q.OnLaw}
	return p.basis(q)
}

func (p *publisher) basis(q BasisQuestion) (BasisResult, error) {
	s := p.session
	if q.MaxSize < 0 {
		return BasisResult{}, &InputError{"max_size", fmt.Errorf("%d is negative", q.MaxSize)}
	}
	if err := validateDepth(q.Depth, q.Weak); err != nil {
		return BasisResult{}, err
	}
	if q.Weak {
		s.allowForSilence(s.Prepared)
	}
	p.result.Classes = 1 // that of the empty resource
	p.result.Certificate = s.noLaws(q.Depth, q.Weak)
	var reason Reason
	var err error
	s.withReserve(func() {
		reason, err = s.run(func() {
			p.sieve = s.subject(q).Sieve(equiv.ScopeOf(proof.ResourceBisimilarity, q.Depth))
			if q.Short && q.MaxSize == 0 && p.sieve.Short() {
				return
			}
			p.sieve.Run(q.MaxSize, p.publishIfDue)
			p.sieve.Finish(q.MaxSize)
		})
	})
	if err != nil {
		return BasisResult{}, err
	}
	finishing, err := s.run(p.publish)
	if err != nil {
		return BasisResult{}, err
	}
	p.result.Statistics = s.meter.Statistics()
	p.result.Reason = cmp.Or(reason, finishing)
	if p.result.Reason != NoReason {
		p.result.Completeness, p.result.Infinite = CutShort, false
	}
	return p.result, nil
}

// noLaws returns the certificate that claims 0 = 0.
func (s *session) noLaws(depth *proof.Depth, weak bool) *proof.Certificate {
	c := s.axiom(fast.Pair{}, proof.ResourceBisimilarity, depth)
	c.Claims[0].Weak = weak
	c.Version = c.NeededVersion()
	return c
}

// subject first takes the laws that need no search: those of silent steps, or of primes.
func (s *session) subject(q BasisQuestion) *basis.Subject {
	if q.Weak {
		return basis.Weak(s.ctx, s.meter, s.net, shrink.Silent(s.meter, s.net, nil))
	}
	subject := basis.Plain(fast.New(s.index, s.observer))
	if q.Depth == nil {
		subject.Decompose()
	}
	return subject
}

// publisher verifies a sieve's laws in batches, and keeps the latest result that is verified.
type publisher struct {
	*session
	sieve  *basis.Sieve
	onLaw  func(Pair)
	result BasisResult
	due    budget.Work

	taken  int            // how many of the sieve's laws have been in a batch
	proved []fast.Finding // those of them that are in the result
	lost   []fast.Pair    // and the weak ones that could not be proved together with those
}

// publishIfDue spaces the batches by their cost, so that verifying takes a small share of the time.
func (p *publisher) publishIfDue() {
	start := p.meter.Work()
	if start >= p.due && len(p.sieve.Laws) > p.taken {
		p.publish()
		const workPerRow = 100
		rows := len(p.net.Transitions) + len(p.result.Certificate.Answers)
		p.due = p.meter.Work() + max(workPerRow*budget.Work(rows), 2*(p.meter.Work()-start))
	}
}

func (p *publisher) publish() {
	if p.sieve == nil {
		return
	}
	if len(p.sieve.Laws) > p.taken {
		p.certify(p.sieve.Laws[p.taken:])
		p.taken = len(p.sieve.Laws)
	}
	p.result.Size, p.result.Classes, p.result.Unknown = p.sieve.Size(), p.sieve.Classes(), nil
	for _, pair := range slices.Concat(p.sieve.Unknown, p.lost) {
		p.result.Unknown = append(p.result.Unknown, pairOf(pair))
		p.result.Size = min(p.result.Size, pair[proof.Left].Size()-1)
	}
	p.result.Completeness = completenessOf(p.sieve, len(p.result.Unknown))
	p.result.Infinite = p.sieve.Infinite && p.result.Completeness == Complete
}

func completenessOf(sieve *basis.Sieve, unknown int) Completeness {
	switch {
	case unknown > 0:
		return CutShort
	case sieve.Complete:
		return Complete
	}
	return UpToSize
}

// certify adds to the result those of the fresh laws that one certificate can hold with the earlier ones.
func (p *publisher) certify(fresh []fast.Finding) {
	earlier := len(p.proved)
	laws := p.sieve.Prove(slices.Concat(p.proved, fresh))
	sameLeft := func(a, b fast.Finding) bool { return a.Pair[proof.Left].Equal(b.Pair[proof.Left]) }
	var added []fast.Finding
	if len(laws) > earlier && slices.EqualFunc(laws[:earlier], p.proved, sameLeft) {
		certificate := p.sieve.Certify(laws)
		p.verify(certificate)
		p.result.Certificate, p.proved = certificate, laws
		added = laws[earlier:]
	}
	for _, law := range fresh {
		if len(added) == 0 || !sameLeft(law, added[0]) {
			p.lost = append(p.lost, law.Pair)
			continue
		}
		added = added[1:]
		p.result.Laws = append(p.result.Laws, pairOf(law.Pair))
		if p.onLaw != nil {
			p.onLaw(pairOf(law.Pair))
		}
	}
}

func pairOf(p fast.Pair) Pair { return Pair{p[proof.Left], p[proof.Right]} }
