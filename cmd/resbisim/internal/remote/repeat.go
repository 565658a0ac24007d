package remote

// Every call is safe to repeat, since no answer depends on an earlier call. gRPC's retry policy will not
// do: it gives up on a call once its headers have arrived, and it counts tries, where what matters is to
// outlast a restart.

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

const (
	firstPause   = 100 * time.Millisecond
	longestPause = 3 * time.Second
)

type repeater struct {
	patience    time.Duration
	lookAgain   func() // for other servers
	sameMachine bool   // no server is on another
}

// tries paces the tries of one call. Only the pauses count, so a long search keeps its right to another.
type tries struct {
	repeater
	pause, waited time.Duration
}

// again waits for the next try, or returns the error with which to give up.
func (t *tries) again(ctx context.Context, err error) error {
	asked, full := refusal.Delay(err)
	if !full && status.Code(err) != codes.Unavailable || t.waited >= t.patience {
		return err
	}
	t.lookAgain()
	t.pause = min(max(2*t.pause, firstPause), longestPause)
	// The jitter keeps the calls that failed together from coming back together.
	pause := min(max(t.pause, asked), t.patience) + rand.N(t.pause/5)
	t.waited += pause
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return status.FromContextError(ctx.Err()).Err()
	}
}

func (r repeater) unary(
	ctx context.Context, method string, request, reply any,
	conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption,
) error {
	t, options := tries{repeater: r}, r.compressing(request, options)
	for {
		err := invoke(ctx, method, request, reply, conn, options...)
		if err == nil {
			return nil
		}
		if err := t.again(ctx, err); err != nil {
			return err
		}
	}
}

// stream is for a call with one request, as all of the service's are.
func (r repeater) stream(
	ctx context.Context, description *grpc.StreamDesc, conn *grpc.ClientConn, method string,
	open grpc.Streamer, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	return &repeatedStream{ctx: ctx, tries: tries{repeater: r}, start: func(request any) (grpc.ClientStream, error) {
		stream, err := open(ctx, description, conn, method, r.compressing(request, options)...)
		if err != nil {
			return nil, err
		}
		if err := stream.SendMsg(request); err != nil {
			return nil, err
		}
		return stream, stream.CloseSend()
	}}, nil
}

// repeatedStream starts its call again for as long as its reader has had nothing but progress.
type repeatedStream struct {
	grpc.ClientStream // the latest try, from SendMsg on
	ctx               context.Context
	tries             tries
	start             func(request any) (grpc.ClientStream, error)
	request           any
	committed         bool
}

func (s *repeatedStream) SendMsg(request any) error {
	s.request = request
	for {
		stream, err := s.start(request)
		if err == nil {
			s.ClientStream = stream
			return nil
		}
		if err := s.tries.again(s.ctx, err); err != nil {
			return err
		}
	}
}

func (s *repeatedStream) RecvMsg(response any) error {
	for {
		err := s.ClientStream.RecvMsg(response)
		if err == nil || s.committed {
			s.committed = s.committed || !isProgress(response.(proto.Message))
			return err
		}
		if err := s.tries.again(s.ctx, err); err != nil {
			return err
		}
		if err := s.SendMsg(s.request); err != nil {
			return err
		}
	}
}

// isProgress reports whether a response has nothing that a second try would repeat or contradict.
func isProgress(response proto.Message) bool {
	only := true
	response.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, _ protoreflect.Value) bool {
		only = field.Name() == "events"
		return only
	})
	withEvents, ok := response.(interface{ GetEvents() []*pb.Event })
	isOther := func(e *pb.Event) bool { return e.GetProgress() == nil }
	return only && ok && !slices.ContainsFunc(withEvents.GetEvents(), isOther)
}
