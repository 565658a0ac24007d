package tableau

import (
	"cmp"
	"context"
	"fmt"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/basis"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Pair is two resources. In a law, Left is the larger in the order of [petri.Multiset.Compare].
type Pair struct{ Left, Right petri.Multiset }

// BasisQuestion asks which resources of a net are interchangeable.
type BasisQuestion struct {
	// MaxSize is the most tokens in a side of a law. With a depth, zero means no limit. Otherwise zero
	// means the greatest size from 1 to 4 that leaves at most 20,000 resources to compare.
	MaxSize petri.Count
	Depth   *proof.Depth // if set, find the laws of the relation that looks this many firings ahead
	OnLaw   func(Pair)   // if set, called with each law once it is verified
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
	if q.MaxSize < 0 {
		return BasisResult{}, &InputError{"max_size", fmt.Errorf("%d is negative", q.MaxSize)}
	}
	if err := validateDepth(q.Depth); err != nil {
		return BasisResult{}, err
	}
	p := publisher{session: s, onLaw: q.OnLaw}
	p.result.Classes = 1 // that of the empty resource
	p.result.Certificate = s.axiom(fast.Pair{}, proof.ResourceBisimilarity, q.Depth)
	var reason Reason
	var err error
	s.withReserve(func() {
		reason, err = s.run(func() {
			s.search = fast.New(s.index, s.observer)
			p.sieve = basis.New(s.search, equiv.ScopeOf(proof.ResourceBisimilarity, q.Depth))
			p.sieve.Run(q.MaxSize, p.publishIfDue)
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
		p.result.Completeness = CutShort
	}
	return p.result, nil
}

// publisher verifies a sieve's laws in batches, and keeps the latest result that is verified.
type publisher struct {
	*session
	sieve  *basis.Sieve
	onLaw  func(Pair)
	result BasisResult
	due    budget.Work
}

// publishIfDue spaces the batches by their cost, so that verifying takes a small share of the time.
func (p *publisher) publishIfDue() {
	if p.meter.Work() >= p.due && len(p.sieve.Laws) > len(p.result.Laws) {
		p.publish()
		const workPerRow = 100
		rows := len(p.net.Transitions) + len(p.result.Certificate.Answers)
		p.due = p.meter.Work() + workPerRow*budget.Work(rows)
	}
}

func (p *publisher) publish() {
	if p.sieve == nil {
		return
	}
	if fresh := p.sieve.Laws[len(p.result.Laws):]; len(fresh) > 0 {
		certificate := p.search.Certify(p.sieve.Laws...)
		p.verify(certificate)
		p.result.Certificate = certificate
		for _, law := range fresh {
			p.result.Laws = append(p.result.Laws, pairOf(law.Pair))
			if p.onLaw != nil {
				p.onLaw(pairOf(law.Pair))
			}
		}
	}
	p.result.Size, p.result.Classes, p.result.Unknown = p.sieve.Size(), p.sieve.Classes(), nil
	for _, pair := range p.sieve.Unknown {
		p.result.Unknown = append(p.result.Unknown, pairOf(pair))
	}
	p.result.Completeness = UpToSize
	if p.sieve.Complete {
		p.result.Completeness = Complete
	}
}

func pairOf(p fast.Pair) Pair { return Pair{p[proof.Left], p[proof.Right]} }
