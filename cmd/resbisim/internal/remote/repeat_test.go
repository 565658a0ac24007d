package remote

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

// failing loses its first few calls, before or after it has begun to answer them.
type failing struct {
	pb.UnimplementedTableauServiceServer
	failures int32
	begins   bool
	first    *pb.CheckResponse
	calls    atomic.Int32
	encoding atomic.Value
}

func (f *failing) Decide(ctx context.Context, _ *pb.DecideRequest) (*pb.DecideResponse, error) {
	f.encoding.Store(grpc.ServerTransportStreamFromContext(ctx).(interface{ RecvCompress() string }).RecvCompress())
	if f.calls.Add(1) > f.failures {
		return &pb.DecideResponse{}, nil
	}
	if f.begins {
		if err := grpc.SendHeader(ctx, nil); err != nil {
			return nil, err
		}
	}
	return nil, refusal.Draining.Err("lost")
}

func (f *failing) Check(_ *pb.CheckRequest, stream grpc.ServerStreamingServer[pb.CheckResponse]) error {
	if err := stream.Send(f.first); err != nil || f.calls.Add(1) > f.failures {
		return err
	}
	return refusal.Draining.Err("lost")
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (f *failing) serve(t *testing.T, listener net.Listener) (address string) {
	server := grpc.NewServer()
	pb.RegisterTableauServiceServer(server, f)
	go func() { _ = server.Serve(listener) }() // it ends with Stop
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

func connect(t *testing.T, address string) pb.TableauServiceClient {
	conn := must(Dial(Options{Addresses: []Address{Address(address)}, Patience: 20 * time.Second}))
	t.Cleanup(func() { conn.Close() })
	return pb.NewTableauServiceClient(conn)
}

func (f *failing) start(t *testing.T) pb.TableauServiceClient {
	return connect(t, f.serve(t, must(net.Listen("tcp", "127.0.0.1:0"))))
}

func TestACallIsRepeatedWheneverItIsLost(t *testing.T) {
	for _, begins := range []bool{false, true} {
		service := &failing{failures: 2, begins: begins}
		if _, err := service.start(t).Decide(t.Context(), &pb.DecideRequest{}); err != nil || service.calls.Load() != 3 {
			t.Errorf("begun %t: %v after %d calls", begins, err, service.calls.Load())
		}
	}
}

func TestAStreamIsRepeatedOnlyAfterProgress(t *testing.T) {
	progress := &pb.Event{Kind: &pb.Event_Progress{Progress: &pb.Statistics{}}}
	for first, want := range map[*pb.CheckResponse]int32{
		{Events: []*pb.Event{progress, progress}}:                                 2,
		{Events: []*pb.Event{progress, {Kind: &pb.Event_Open{Open: &pb.Node{}}}}}: 1,
		{CertificatePart: &pb.Certificate{}}:                                      1,
	} {
		service := &failing{failures: 1, first: first}
		stream, err := service.start(t).Check(t.Context(), &pb.CheckRequest{})
		for err == nil {
			_, err = stream.Recv()
		}
		if service.calls.Load() != want || errors.Is(err, io.EOF) != (want == 2) {
			t.Errorf("after %v: %v, in %d calls", first, err, service.calls.Load())
		}
	}
}

func TestPatienceIsSpentOnlyOnWhatMayPass(t *testing.T) {
	const patience = 45 * time.Second
	for _, c := range []struct {
		err               error
		atLeast, gap, max time.Duration
	}{
		{status.Error(codes.Unavailable, "refused"), patience, firstPause, patience + 2*longestPause},
		{refusal.ServerFull.Err("full"), patience, refusal.RetryDelay, patience + 2*longestPause},
		{refusal.RequestTooLarge.Err("large"), 0, 0, 0},
		{status.Error(codes.ResourceExhausted, "large, says an older server"), 0, 0, 0},
		{refusal.WrongToken.Err("wrong"), 0, 0, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			latest := began.Add(-time.Hour)
			invoke := func(context.Context, string, any, any, *grpc.ClientConn, ...grpc.CallOption) error {
				if time.Since(latest) < c.gap {
					t.Errorf("%v: it came back after %v", c.err, time.Since(latest))
				}
				latest = time.Now()
				return c.err
			}
			err := repeater{patience: patience, lookAgain: func() {}}.unary(t.Context(), "", &pb.DecideRequest{}, nil, nil, invoke)
			if took := time.Since(began); !errors.Is(err, c.err) || took < c.atLeast || took > c.max {
				t.Errorf("%v: it gave up with %v after %v", c.err, err, took)
			}
		})
	}
}

func TestOnlyLargeRequestsToAnotherMachineAreCompressed(t *testing.T) {
	service := new(failing)
	address := service.serve(t, must(net.Listen("tcp", "127.0.0.1:0")))
	// Tests stay on loopback, so this connection only takes its server for a distant one.
	distant := must(grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithUnaryInterceptor(repeater{}.unary)))
	defer distant.Close()
	near, far := connect(t, address), pb.NewTableauServiceClient(distant)
	for i, c := range []struct {
		client pb.TableauServiceClient
		size   int
		want   string
	}{{far, 1000, ""}, {far, 1 << 20, "gzip"}, {near, 1 << 20, ""}} {
		must(c.client.Decide(t.Context(), &pb.DecideRequest{Left: &pb.Resource{Text: strings.Repeat("p", c.size)}}))
		if got := service.encoding.Load(); got != c.want {
			t.Errorf("case %d: %d bytes were sent as %q", i, c.size, got)
		}
	}
}
