package tableau

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// SimplifyQuestion asks for a smaller net with the same behaviour.
type SimplifyQuestion struct {
	MaxSize petri.Count // the most tokens that may replace a place; zero is as in [BasisQuestion]
	Weak    bool        // keep only the visible behaviour: [petri.Tau] is silent

	// Keep has places that must stay, and whose tokens count as visible. The final marking is always kept
	// so, and a net that has one keeps its source. This is a pointer so that questions compare with ==.
	Keep *[]petri.Place
}

// Replacement is a law that removes a place. Both fields index the original net.
type Replacement struct {
	Place petri.Place
	By    petri.Multiset // has only places that remain
}

// SimplifyResult is the answer to a [SimplifyQuestion].
type SimplifyResult struct {
	Net          *petri.Net         // with the labels that relabelling gave
	Replacements []Replacement      // in rising order of place
	Completeness Completeness       // of the search for laws; the net is correct whatever this says
	Size         petri.Count        // the greatest size up to which every resource was classified
	Reason       Reason             // why the search for laws stopped, if a budget ended
	Certificate  *proof.Certificate // for the original net: one claim for each replacement, or 0 = 0
	Statistics   event.Statistics
}

// Simplify removes the places that laws make redundant. If p = w and w has no token on p, then w can
// stand in for p in every postset and in the initial marking. After that p is never marked, so it goes,
// with the transitions that consume it. A weak law is substituted in presets too, and then the silent
// transitions that change nothing go.
//
// The result always has the new labels. So if the context or the time budget ends during relabelling,
// that gets a moment longer, and the error is [context.DeadlineExceeded] if it is still not done.
func Simplify(ctx context.Context, net *petri.Net, q SimplifyQuestion, options Options) (SimplifyResult, error) {
	return askOnce(ctx, net, q, options, func(s *session, q SimplifyQuestion) (_ SimplifyResult, err error) {
		if len(s.rules) < len(options.Relabel) { // askOnce gave up on them
			moment, cancel := context.WithTimeout(context.WithoutCancel(ctx), relabelGrace)
			defer cancel()
			s.Prepared, err = Prepare(moment, net, options.Relabel)
			if err != nil {
				return SimplifyResult{}, err
			}
		}
		return s.simplify(q)
	})
}

// relabelGrace is ample for any rules that a person would write.
const relabelGrace = 250 * time.Millisecond

// Simplify is [Simplify] on a prepared net.
func (p *Prepared) Simplify(ctx context.Context, q SimplifyQuestion, options Options) (SimplifyResult, error) {
	return ask(ctx, p, q, options, (*session).simplify)
}

func (s *session) simplify(q SimplifyQuestion) (SimplifyResult, error) {
	if q.MaxSize < 0 {
		return SimplifyResult{}, &InputError{"max_size", fmt.Errorf("%d is negative", q.MaxSize)}
	}
	var keep []petri.Place
	if q.Keep != nil {
		keep = *q.Keep
	}
	for _, p := range keep {
		if err := s.net.ValidateResource(petri.Multiset{{Place: p, Count: 1}}); err != nil {
			return SimplifyResult{}, &InputError{"keep", err}
		}
	}
	if q.Weak {
		s.allowForSilence(s.Prepared)
	}
	rules, visible := shrink.Keeping(s.net, keep, q.Weak)
	z := simplifier{session: new(*s), user: s, rules: rules, watch: shrink.NewWatch(s.net, visible)}
	z.result = SimplifyResult{Net: s.net, Certificate: s.noLaws(nil, q.Weak)}
	var err error
	if len(visible) > 0 {
		z.Prepared, err = Prepare(s.ctx, z.watch.Net, nil)
	}
	switch {
	case err != nil:
	case q.Weak:
		err = z.weakly(q.MaxSize)
	default:
		err = z.strongly(q.MaxSize)
	}
	if err != nil {
		return SimplifyResult{}, err
	}
	z.result.Statistics = s.meter.Statistics()
	return z.result, nil
}

// Map returns the marking of the smaller net that is bisimilar to a marking of the original, weakly if
// the question was weak.
func (r SimplifyResult) Map(m petri.Multiset) (petri.Multiset, error) {
	// find also counts the removed places before p, by which its index falls.
	find := func(p petri.Place) (int, bool) {
		return slices.BinarySearchFunc(r.Replacements, p, func(r Replacement, p petri.Place) int {
			return cmp.Compare(r.Place, p)
		})
	}
	var terms []petri.Term
	for _, term := range m {
		by := petri.Multiset{term}
		if at, removed := find(term.Place); removed {
			var err error
			if by, err = r.Replacements[at].By.Scale(term.Count); err != nil {
				return nil, err
			}
		}
		for _, kept := range by {
			before, _ := find(kept.Place)
			terms = append(terms, petri.Term{Place: kept.Place - petri.Place(before), Count: kept.Count})
		}
	}
	return petri.NewMultiset(terms...)
}
