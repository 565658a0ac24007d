// Package refusal makes and reads the details of the API's errors, so that no program has to match on
// their text. docs/api.md lists the reasons.
package refusal

import (
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"
)

// Domain is the domain of every google.rpc.ErrorInfo.
const Domain = "resbisim"

// Reason is the reason of a google.rpc.ErrorInfo. Its values are part of the API.
type Reason string

// The reasons.
const (
	InvalidRequest      Reason = "INVALID_REQUEST"
	OverLimit           Reason = "OVER_LIMIT"
	RequestTooLarge     Reason = "REQUEST_TOO_LARGE"
	TooManyCalls        Reason = "TOO_MANY_CALLS"
	ServerFull          Reason = "SERVER_FULL"
	Draining            Reason = "DRAINING"
	NoToken             Reason = "NO_TOKEN"
	WrongToken          Reason = "WRONG_TOKEN"
	NoClientCertificate Reason = "NO_CLIENT_CERTIFICATE"
	NeverStarted        Reason = "NEVER_STARTED"
	OutOfTime           Reason = "OUT_OF_TIME"
	SlowRequest         Reason = "SLOW_REQUEST"
	SlowReader          Reason = "SLOW_READER"
	Cancelled           Reason = "CANCELLED"
	Internal            Reason = "INTERNAL"

	// Over HTTP only.
	WrongHost   Reason = "WRONG_HOST"
	CrossOrigin Reason = "CROSS_ORIGIN"
	WrongMethod Reason = "WRONG_METHOD"
	CannotDraw  Reason = "CANNOT_DRAW"
)

// RetryDelay is how long a client of a full server is asked to wait.
const RetryDelay = time.Second

// Code returns the gRPC code that goes with a reason.
func (r Reason) Code() codes.Code {
	switch r {
	case InvalidRequest, OverLimit:
		return codes.InvalidArgument
	case RequestTooLarge, TooManyCalls, ServerFull:
		return codes.ResourceExhausted
	case Draining:
		return codes.Unavailable
	case NoToken, WrongToken, NoClientCertificate:
		return codes.Unauthenticated
	case NeverStarted, OutOfTime, SlowRequest, SlowReader:
		return codes.DeadlineExceeded
	case Cancelled:
		return codes.Canceled
	case WrongHost, CrossOrigin:
		return codes.PermissionDenied
	case WrongMethod:
		return codes.Unimplemented
	case CannotDraw:
		return codes.FailedPrecondition
	default:
		return codes.Internal
	}
}

// Err returns a status error with the reason, after any other details.
func (r Reason) Err(text string, details ...protoadapt.MessageV1) error {
	if r == ServerFull {
		details = append(details, &errdetails.RetryInfo{RetryDelay: durationpb.New(RetryDelay)})
	}
	plain := status.New(r.Code(), text)
	detailed, err := plain.WithDetails(append(details, &errdetails.ErrorInfo{Domain: Domain, Reason: string(r)})...)
	if err != nil {
		return plain.Err()
	}
	return detailed.Err()
}

// Of returns an error's reason. It is empty unless the error comes from a server that gives one.
func Of(err error) Reason { return Reason(detail[errdetails.ErrorInfo](err).GetReason()) }

// Delay returns how long the server asks a client to wait before it tries again, if it does.
func Delay(err error) (delay time.Duration, asked bool) {
	info := detail[errdetails.RetryInfo](err)
	return info.GetRetryDelay().AsDuration(), info != nil
}

// Field returns the field of the request that an error blames, if any, and what is wrong with it.
func Field(err error) (field, fault string) {
	violations := detail[errdetails.BadRequest](err).GetFieldViolations()
	if len(violations) == 0 {
		return "", ""
	}
	return violations[0].GetField(), violations[0].GetDescription()
}

func detail[D any](err error) *D {
	for _, candidate := range status.Convert(err).Details() {
		if found, ok := candidate.(*D); ok {
			return found
		}
	}
	return nil
}
