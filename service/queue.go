package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"

	"github.com/resbisim/resbisim/service/internal/flow"
)

// enter waits for a slot, and records how that went. A drain ends the wait at once: the call has lost
// nothing yet, and another server may be idle.
func (c *call) enter() (leave func(), err error) {
	ctx, release := context.WithCancelCause(c.spent)
	defer release(nil)
	defer context.AfterFunc(c.server.draining, func() { release(errDraining) })()
	client, _ := ctx.Value(clientKey{}).(flow.Client)
	leave, c.queued, err = c.server.gate.Enter(ctx, client)

	outcome := queueOutcome(err)
	c.server.metrics.waited(outcome, c.queued)
	logging.AddFields(ctx, logging.Fields{"queue", outcome, "queued", c.queued.String()})
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("%w: it waited %v for a slot on a busy server", errNeverStarted,
			c.queued.Round(time.Millisecond))
	}
	return leave, err
}

// queueOutcome names the end of a wait, for the log and the metrics.
func queueOutcome(err error) string {
	switch {
	case err == nil:
		return "started"
	case errors.Is(err, flow.ErrFull):
		return "full"
	case errors.Is(err, errDraining):
		return "draining"
	case errors.Is(err, context.DeadlineExceeded):
		return "expired"
	default:
		return "cancelled"
	}
}
