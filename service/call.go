package service

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/internal/flow"
	"github.com/resbisim/resbisim/tableau/event"
)

// call is one RPC in progress. Its work runs on a goroutine of its own, so that the handler's
// goroutine can always answer in time, and so that a search never waits on the network.
type call struct {
	server *Server
	rpc    rpc
	stream grpc.ServerStream
	outbox *flow.Outbox // nil for a unary RPC

	alive context.Context // ends when nobody wants the answer
	abort context.CancelCauseFunc
	spent context.Context // ends when the work must: at its budget, or just before the deadline
	spend context.CancelFunc

	lastMoment time.Time // when to answer even if the work has not; zero without a deadline
	arrived    time.Time
	queued     time.Duration // the wait for a slot
	progress   atomic.Pointer[event.Statistics]

	// The rest belongs to the work's goroutine.
	started  time.Time // when the call got its slot
	warnings []string
	memory   account
}

type outcome struct {
	reply reply
	err   error
}

func (s *Server) handle(method rpc, stream grpc.ServerStream) error {
	c := &call{server: s, rpc: method, stream: stream, arrived: time.Now()}
	c.memory.limit = s.config.Limits.MaxMemory
	if method.batch != nil {
		c.outbox = flow.NewOutbox()
	}
	c.alive, c.abort = context.WithCancelCause(stream.Context())
	defer c.abort(nil)
	defer context.AfterFunc(s.evicting, func() { c.abort(errDraining) })()
	c.watchDeadline()
	defer c.spend()

	leave, err := c.enter()
	if err != nil {
		return c.finish(outcome{err: err})
	}
	c.started = time.Now()
	workDone, readerDone := shareSlot(leave)
	defer readerDone()
	defer context.AfterFunc(c.spent, readerDone)()

	request, err := c.receive()
	if err != nil {
		workDone()
		return c.finish(outcome{err: err})
	}
	return c.finish(c.await(c.spawn(func() (reply, error) {
		defer workDone()
		return method.run(c, request)
	})))
}

// shareSlot frees a slot when both functions have been called. The work holds it because it uses a
// core, and the reader holds it, until the time is spent, because an unread response uses memory.
func shareSlot(leave func()) (workDone, readerDone func()) {
	var done atomic.Int32
	release := func() {
		if done.Add(1) == 2 {
			leave()
		}
	}
	return release, sync.OnceFunc(release)
}

// spawn runs f on a new goroutine, where the recovery interceptor could not catch a panic.
func (c *call) spawn(f func() (reply, error)) <-chan outcome {
	done := make(chan outcome, 1)
	go func() {
		var result outcome
		defer func() {
			if cause := recover(); cause != nil {
				result.err = c.server.recovered(c.alive, cause)
			}
			done <- result
		}()
		result.reply, result.err = f()
	}()
	return done
}

// receive returns the request in binary form: to an empty message, all of it is unknown fields.
func (c *call) receive() ([]byte, error) {
	request := new(emptypb.Empty)
	received := c.spawn(func() (reply, error) { return nil, c.stream.RecvMsg(request) })
	select {
	case result := <-received:
		if errors.Is(result.err, io.EOF) {
			return nil, invalidf("request", "the call has no request")
		}
		return request.ProtoReflect().GetUnknown(), result.err
	case <-c.spent.Done():
		return nil, c.spent.Err()
	case <-after(c.server.config.Limits.TransferTimeout):
		return nil, errSlowRequest
	}
}

// after is [time.After], but zero means never.
func after(d time.Duration) <-chan time.Time {
	if d == 0 {
		return nil
	}
	return time.After(d)
}

// finish sends the end of a call.
func (c *call) finish(result outcome) error {
	if c.alive.Err() != nil {
		return context.Cause(c.alive)
	}
	if errors.Is(result.err, context.DeadlineExceeded) || errors.Is(result.err, errNeverStarted) {
		result = c.late(result.err)
	}
	if err := c.flush(); err != nil {
		return err
	}
	if result.err != nil {
		return result.err
	}
	if err := c.send(result.reply); err != nil {
		return err
	}
	c.server.report(c.stream.Context(), c.rpc.name, result.reply[len(result.reply)-1])
	return nil
}

// late stands in for work that has no answer when its time ends. It has the search's latest counts.
func (c *call) late(cause error) outcome {
	neverStarted := errors.Is(cause, errNeverStarted)
	switch {
	case c.rpc.late == nil && neverStarted:
		return outcome{err: cause}
	case c.rpc.late == nil:
		return outcome{err: errNoTime}
	}
	var latest event.Statistics
	if progress := c.progress.Load(); progress != nil {
		latest = *progress
	}
	latest.Elapsed = time.Since(c.arrived)
	statistics := c.statistics(latest)
	statistics.NeverStarted = neverStarted
	return outcome{reply: reply{c.rpc.late(statistics)}}
}

// statistics adds the call's wait to a search's counts.
func (c *call) statistics(counts event.Statistics) *pb.Statistics {
	statistics := convert.Statistics(counts)
	if c.queued > 0 {
		statistics.Queued = durationpb.New(c.queued)
	}
	return statistics
}
