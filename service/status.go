package service

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/resbisim/resbisim/service/internal/flow"
	"github.com/resbisim/resbisim/tableau"
)

var (
	errDraining    = errors.New("the server is shutting down; try another")
	errPanic       = errors.New("the call hit a fault in the server, whose log has the details")
	errSlowRequest = errors.New("the request did not arrive in time")
	errSlowReader  = errors.New("the time budget has ended, and the rest of the response was not read in time")
	errNoTime      = errors.New("the time ran out")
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

// toStatus is the one place where an error gets its gRPC code.
func toStatus(err error) error {
	if _, isStatus := status.FromError(err); isStatus {
		return err
	}
	text := clip(err.Error())
	if input, ok := errors.AsType[*tableau.InputError](err); ok {
		violation := &errdetails.BadRequest_FieldViolation{Field: input.Field, Description: clip(input.Err.Error())}
		return withDetail(codes.InvalidArgument, text, &errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{violation}})
	}
	switch {
	case errors.Is(err, flow.ErrFull):
		return withDetail(codes.ResourceExhausted, text, &errdetails.RetryInfo{RetryDelay: durationpb.New(time.Second)})
	case errors.Is(err, flow.ErrNotSmall), errors.Is(err, flow.ErrQuota):
		return status.Error(codes.ResourceExhausted, text)
	case errors.Is(err, errDraining):
		return status.Error(codes.Unavailable, text)
	case errors.Is(err, context.Canceled):
		return status.Error(codes.Canceled, text)
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, errNoTime), errors.Is(err, errSlowRequest),
		errors.Is(err, errSlowReader), errors.Is(err, flow.ErrBacklog):
		return status.Error(codes.DeadlineExceeded, text)
	default:
		return status.Error(codes.Internal, text)
	}
}

func withDetail(code codes.Code, text string, detail protoadapt.MessageV1) error {
	plain := status.New(code, text)
	if detailed, err := plain.WithDetails(detail); err == nil {
		return detailed.Err()
	}
	return plain.Err()
}

// clip makes text short and valid UTF-8, without which a message cannot be sent.
func clip(text string) string {
	if len(text) > maxTextBytes {
		text = strings.ToValidUTF8(text[:maxTextBytes], "") + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}
