package tableau

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/explain"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// session is what one call works with.
type session struct {
	*Prepared
	ctx       context.Context
	close     context.CancelFunc
	observer  event.Observer // for the tree; nil if only progress is wanted
	meter     *budget.Meter
	index     *netindex.Index // made by the first run
	search    *fast.Search
	oldFormat bool // the caller reads certificates of version 1 only
	tied      bool // the limit on memory comes from that on nodes
}

// open starts a call's clock and its meter. The caller supplies the prepared net.
func open(ctx context.Context, options Options) (*session, error) {
	limits := options.Budget
	if limits.Time < 0 || limits.Nodes < 0 || limits.Memory < 0 {
		return nil, &InputError{"budget", errors.New("a limit is negative")}
	}
	s := &session{ctx: ctx, close: func() {}, oldFormat: options.MaxCertificateVersion == proof.Version}
	if limits.Time > 0 {
		s.ctx, s.close = context.WithTimeout(ctx, limits.Time)
	}
	s.meter = budget.New(s.ctx, limits.Nodes, limits.Memory, options.Observer)
	if !options.ProgressOnly {
		s.observer = options.Observer
	}
	return s, nil
}

// method answers one kind of question.
type method[Q, R any] func(*session, Q) (R, error)

// ask puts a question to a prepared net.
func ask[Q, R any](ctx context.Context, p *Prepared, q Q, options Options, answer method[Q, R]) (none R, _ error) {
	if len(options.Relabel) > 0 {
		return none, &InputError{"relabel", errors.New("a prepared net takes its relabel rules from Prepare")}
	}
	s, err := open(ctx, options)
	if err != nil {
		return none, err
	}
	defer s.close()
	s.Prepared = p
	return answer(s, q)
}

// askOnce prepares a net for one question, within that question's time.
func askOnce[Q, R any](
	ctx context.Context, net *petri.Net, q Q, options Options, answer method[Q, R],
) (none R, _ error) {
	s, err := open(ctx, options)
	if err != nil {
		return none, err
	}
	defer s.close()
	s.Prepared, err = s.prepare(net, options.Relabel, "net")
	if err != nil {
		return none, err
	}
	return answer(s, q)
}

// prepare calls the net by the name of its field if it is at fault.
func (s *session) prepare(net *petri.Net, rules []petri.RelabelRule, field string) (*Prepared, error) {
	p, err := Prepare(s.ctx, net, rules)
	if err != nil && errors.Is(err, s.ctx.Err()) {
		// The first run will stop at once, so the result says nothing that depends on labels.
		return Prepare(s.ctx, net, nil)
	}
	if input, ok := errors.AsType[*InputError](err); ok && input.Field == "net" {
		input.Field = field
	}
	return p, err
}

// allowForSilence sees to it that a node budget ends a weak question about some nets, as [Budget] says.
func (s *session) allowForSilence(nets ...*Prepared) {
	const copies = 32 // of each net, with their indexes
	least := proof.Bytes(64 << 20)
	for _, net := range nets {
		least += copies * proof.Bytes(shrink.Bytes(net.net))
	}
	s.tied = s.meter.TieMemory(least)
}

// newSearch starts the session's own search, whose findings are certified as they are.
func (s *session) newSearch(observer event.Observer) {
	s.search = fast.New(s.index, observer)
	s.search.Final = !s.oldFormat
}

// run does some work on the net's index under the budget, and says why it stopped if it did.
func (s *session) run(work func()) (Reason, error) {
	return s.runUnindexed(func() {
		if s.index == nil {
			s.index = s.tables.Index(s.meter)
		}
		work()
	})
}

func (s *session) runUnindexed(work func()) (Reason, error) {
	s.meter.Resume(s.ctx)
	cause := s.meter.Run(work)
	switch {
	case cause == nil:
		return NoReason, nil
	case errors.Is(cause, context.DeadlineExceeded):
		return OutOfTime, nil
	case errors.Is(cause, context.Canceled):
		return Cancelled, nil
	case errors.Is(cause, budget.ErrNodes), s.tied && errors.Is(cause, proof.ErrMemory):
		return OutOfNodes, nil
	case errors.Is(cause, proof.ErrMemory):
		return OutOfMemory, nil
	case errors.Is(cause, petri.ErrOverflow):
		return Overflow, nil
	}
	return NoReason, fmt.Errorf("internal fault, please report it: %w", cause)
}

// withReserve calls work with nine tenths of what is left of the budget, so that there is enough to
// certify what it has found when it stops.
func (s *session) withReserve(work func()) {
	whole := s.ctx
	defer func() { s.ctx = whole }()
	if deadline, ok := whole.Deadline(); ok {
		var cancel context.CancelFunc
		s.ctx, cancel = context.WithTimeout(whole, time.Until(deadline)/10*9)
		defer cancel()
	}
	release := s.meter.Reserve()
	defer release()
	work()
}

// verify stops the call unless the certificate is valid. No verdict leaves this package without it.
func (s *session) verify(c *proof.Certificate) {
	if err := s.verifier.Verify(s.ctx, c, proof.Limits{Memory: s.meter.Spare()}); err != nil {
		budget.Stop(err)
	}
	c.Relabel = slices.Clone(s.rules) // the net above already has these labels
}

// axiom returns the certificate of a claim that needs no proof: equal sides, or a depth of zero.
func (s *session) axiom(pair fast.Pair, relation proof.Relation, depth *proof.Depth) *proof.Certificate {
	claim := proof.Claim{
		Relation: relation,
		Left:     proof.TokensOf(s.net, pair[proof.Left]),
		Right:    proof.TokensOf(s.net, pair[proof.Right]),
		Verdict:  proof.Equivalent,
		Depth:    cloneDepth(depth),
	}
	return &proof.Certificate{Version: proof.Version, Relabel: slices.Clone(s.rules), Claims: []proof.Claim{claim}}
}

func (s *session) speaker() explain.Speaker { return explain.NewSpeaker(s.net, s.names()) }
