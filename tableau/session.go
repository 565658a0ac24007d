package tableau

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// session is what one call works with.
type session struct {
	ctx      context.Context
	close    context.CancelFunc
	net      *petri.Net // relabelled
	relabel  []petri.RelabelRule
	observer event.Observer // for the tree; nil if only progress is wanted
	meter    *budget.Meter
	index    *netindex.Index // built by the first run
	search   *fast.Search
}

func open(ctx context.Context, net *petri.Net, options Options) (*session, error) {
	limits := options.Budget
	if limits.Time < 0 || limits.Nodes < 0 || limits.Memory < 0 {
		return nil, &InputError{"budget", errors.New("a limit is negative")}
	}
	s := &session{ctx: ctx, close: func() {}, net: net, relabel: slices.Clone(options.Relabel)}
	if limits.Time > 0 {
		s.ctx, s.close = context.WithTimeout(ctx, limits.Time)
	}
	s.meter = budget.New(s.ctx, limits.Nodes, limits.Memory, options.Observer)
	if !options.ProgressOnly {
		s.observer = options.Observer
	}
	if err := net.Validate(); err != nil {
		s.close()
		return nil, &InputError{"net", err}
	}
	// If the context ends here, the first run stops at once and the labels do not matter.
	if relabelled, _, err := net.Relabel(s.ctx, options.Relabel); err == nil {
		s.net = relabelled
	} else if s.ctx.Err() == nil {
		s.close()
		return nil, &InputError{"relabel", err}
	}
	return s, nil
}

// run does some work under the budget, and says why it stopped if it did.
func (s *session) run(work func()) (Reason, error) {
	s.meter.Resume(s.ctx)
	cause := s.meter.Run(func() {
		if s.index == nil {
			s.index = netindex.New(s.net, s.meter)
		}
		work()
	})
	switch {
	case cause == nil:
		return NoReason, nil
	case errors.Is(cause, context.DeadlineExceeded):
		return OutOfTime, nil
	case errors.Is(cause, context.Canceled):
		return Cancelled, nil
	case errors.Is(cause, budget.ErrNodes):
		return OutOfNodes, nil
	case errors.Is(cause, proof.ErrMemory):
		return OutOfMemory, nil
	case errors.Is(cause, petri.ErrOverflow):
		return Overflow, nil
	}
	return NoReason, fmt.Errorf("internal fault, please report it: %w", cause)
}

// sparing calls first with nine tenths of what is left of the budget, so that there is enough to
// certify what it has found when it stops.
func (s *session) sparing(first func()) {
	whole := s.ctx
	defer func() { s.ctx = whole }()
	if deadline, ok := whole.Deadline(); ok {
		var cancel context.CancelFunc
		s.ctx, cancel = context.WithTimeout(whole, time.Until(deadline)/10*9)
		defer cancel()
	}
	defer s.meter.KeepBack()()
	first()
}

// verify stops the call unless the certificate is valid. No verdict leaves this package without it.
func (s *session) verify(c *proof.Certificate) {
	if err := proof.Verify(s.ctx, s.net, c, proof.Limits{Memory: s.meter.Spare()}); err != nil {
		budget.Stop(err)
	}
	c.Relabel = s.relabel // the net above already has these labels
}

// axiom returns the certificate of a claim that needs no proof: equal sides, or a depth of zero.
func (s *session) axiom(pair fast.Pair, relation proof.Relation, depth *proof.Depth) *proof.Certificate {
	return &proof.Certificate{Version: proof.Version, Relabel: s.relabel, Claims: []proof.Claim{{
		Relation: relation, Left: proof.TokensOf(s.net, pair[proof.Left]), Right: proof.TokensOf(s.net, pair[proof.Right]),
		Verdict: proof.Equivalent, Depth: own(depth),
	}}}
}
