package service

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/internal/refusal"
	"github.com/resbisim/resbisim/service/internal/flow"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

var (
	errDraining     = errors.New("the server is shutting down; try another")
	errPanic        = errors.New("the call hit a fault in the server, whose log has the details")
	errSlowRequest  = errors.New("the request did not arrive in time")
	errSlowReader   = errors.New("the time budget has ended, and the rest of the response was not read in time")
	errNoTime       = errors.New("the time ran out")
	errNeverStarted = errors.New("the time ran out, and the call never started")
)

// maxTextBytes bounds an error or a warning, either of which may quote a request. A status travels
// in a header, twice over and escaped, and many clients refuse more than 8 KiB of headers.
const maxTextBytes = 1000

// invalid blames a field of the request.
func invalid(field string, err error) error { return &tableau.InputError{Field: field, Err: err} }

func invalidf(field, format string, args ...any) error {
	return invalid(field, fmt.Errorf(format, args...))
}

// limitError is a request that would be valid on a server with higher limits.
type limitError struct{ error }

func (e limitError) Unwrap() error { return e.error }

func overLimit(field, format string, args ...any) error {
	return invalid(field, limitError{fmt.Errorf(format, args...)})
}

// toStatus is the one place where an error gets its reason, and with that its gRPC code.
func toStatus(err error) error {
	if _, isStatus := status.FromError(err); isStatus {
		return err
	}
	text := clip(err.Error())
	input, isInput := errors.AsType[*tableau.InputError](err)
	if !isInput {
		return reasonOf(err).Err(text)
	}
	reason := refusal.InvalidRequest
	if errors.As(err, new(limitError)) || errors.Is(err, netfile.ErrLimit) || errors.Is(err, petri.ErrCostlyRules) {
		reason = refusal.OverLimit
	}
	violation := &errdetails.BadRequest_FieldViolation{Field: clip(input.Field), Description: clip(input.Err.Error())}
	return reason.Err(text, &errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{violation}})
}

func reasonOf(err error) refusal.Reason {
	switch {
	case errors.Is(err, flow.ErrFull):
		return refusal.ServerFull
	case errors.Is(err, flow.ErrTooLarge):
		return refusal.RequestTooLarge
	case errors.Is(err, flow.ErrUnreadable):
		return refusal.InvalidRequest
	case errors.Is(err, flow.ErrQuota):
		return refusal.TooManyCalls
	case errors.Is(err, errDraining):
		return refusal.Draining
	case errors.Is(err, context.Canceled):
		return refusal.Cancelled
	case errors.Is(err, errNeverStarted):
		return refusal.NeverStarted
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, errNoTime):
		return refusal.OutOfTime
	case errors.Is(err, errSlowRequest):
		return refusal.SlowRequest
	case errors.Is(err, errSlowReader), errors.Is(err, flow.ErrBacklog):
		return refusal.SlowReader
	default:
		return refusal.Internal
	}
}

// pushback returns the trailer by which gRPC's retry policies know when to try again, or not to.
// They go by the code alone, and one code covers both a full server and a request that can never fit.
func pushback(err error) metadata.MD {
	const trailer, never = "grpc-retry-pushback-ms", "-1"
	delay, asked := refusal.Delay(err)
	switch {
	case asked:
		return metadata.Pairs(trailer, strconv.FormatInt(delay.Milliseconds(), 10))
	case refusal.Of(err) == refusal.RequestTooLarge:
		return metadata.Pairs(trailer, never)
	default:
		return nil
	}
}

// clip makes text short and valid UTF-8, without which a message cannot be sent.
func clip(text string) string {
	if len(text) > maxTextBytes {
		text = strings.ToValidUTF8(text[:maxTextBytes], "") + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}
