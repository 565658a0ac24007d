package client

import (
	"context"
	"errors"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
)

// ErrNoResult is a call that succeeded without its result.
var ErrNoResult = errors.New("the server sent no result")

// Wait makes a unary call, with a status line that can show only the time.
func Wait[Q, R any](
	s *Session, doing string, call func(context.Context, Q, ...grpc.CallOption) (R, error), request Q,
) (R, error) {
	defer s.ShowStatus(func() string { return doing + " for " + console.Seconds(time.Since(s.Started)) })()
	return call(s.Ctx, request)
}

// streamingCall is a method of the client whose stream ends with a result.
type streamingCall[Q, R any] func(context.Context, Q, ...grpc.CallOption) (grpc.ServerStreamingClient[R], error)

// Receive makes a streaming call, and hands over each response until take says that it was the last.
func Receive[Q, R any](s *Session, call streamingCall[Q, R], request Q, take func(*R) (last bool, err error)) error {
	return receive(s.Ctx, call, request, take)
}

func receive[Q, R any](ctx context.Context, call streamingCall[Q, R], request Q, take func(*R) (bool, error)) error {
	stream, err := call(ctx, request)
	for last := false; err == nil && !last; {
		var response *R
		if response, err = stream.Recv(); err == nil {
			last, err = take(response)
		}
	}
	if errors.Is(err, io.EOF) {
		return ErrNoResult
	} else if err == nil {
		_, _ = stream.Recv() // lets the call finish, or the server would log it as cancelled
	}
	return err
}

// Interrupted reports whether a call failed because the user stopped it.
func (s *Session) Interrupted(err error) bool {
	_, fromCall := status.FromError(err)
	return err != nil && fromCall && s.Ctx.Err() != nil
}
