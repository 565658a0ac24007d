package main

import (
	"context"
	"errors"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
)

var errNoResult = errors.New("the server sent no result")

// wait makes a unary call, with a status line that can show only the time.
func wait[Q, R any](s *session, doing string, call func(context.Context, Q, ...grpc.CallOption) (R, error), request Q) (R, error) {
	defer s.ShowStatus(func() string { return doing + " for " + console.Seconds(time.Since(s.started)) })()
	return call(s.ctx, request)
}

// streamingCall is a method of the client whose stream ends with a result.
type streamingCall[Q, R any] func(context.Context, Q, ...grpc.CallOption) (grpc.ServerStreamingClient[R], error)

// receive makes a streaming call, and hands over each response until take says that it was the last.
func receive[Q, R any](s *session, call streamingCall[Q, R], request Q, take func(*R) (last bool, err error)) error {
	stream, err := call(s.ctx, request)
	for last := false; err == nil && !last; {
		var response *R
		if response, err = stream.Recv(); err == nil {
			last, err = take(response)
		}
	}
	if errors.Is(err, io.EOF) {
		return errNoResult
	} else if err == nil {
		_, _ = stream.Recv() // lets the call finish, or the server would log it as cancelled
	}
	return err
}

// interrupted reports whether a call failed because the user stopped it.
func (s *session) interrupted(err error) bool {
	_, fromCall := status.FromError(err)
	return err != nil && fromCall && s.ctx.Err() != nil
}
