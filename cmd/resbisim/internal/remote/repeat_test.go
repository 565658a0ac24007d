package remote

import (
	"context"
	"net"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// failing loses its first few calls, before or after it has begun to answer them.
type failing struct {
	pb.UnimplementedTableauServiceServer
	failures int32
	begins   bool
	calls    atomic.Int32
}

func (f *failing) Decide(ctx context.Context, _ *pb.DecideRequest) (*pb.DecideResponse, error) {
	if f.calls.Add(1) > f.failures {
		return &pb.DecideResponse{}, nil
	}
	if f.begins {
		if err := grpc.SendHeader(ctx, nil); err != nil {
			return nil, err
		}
	}
	return nil, status.Error(codes.Unavailable, "lost")
}

func TestACallGetsItsAttemptsWheneverItIsLost(t *testing.T) {
	const attempts = 3
	for _, begins := range []bool{false, true} {
		for failures, want := range map[int32]codes.Code{attempts - 1: codes.OK, attempts: codes.Unavailable} {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			if err != nil {
				t.Fatal(err)
			}
			server, service := grpc.NewServer(), &failing{failures: failures, begins: begins}
			pb.RegisterTableauServiceServer(server, service)
			go func() { _ = server.Serve(listener) }() // it ends with Stop
			t.Cleanup(server.Stop)
			conn, err := Dial(Options{Addresses: []Address{Address(listener.Addr().String())}, Attempts: attempts})
			if err != nil {
				t.Fatal(err)
			}
			_, err = pb.NewTableauServiceClient(conn).Decide(t.Context(), &pb.DecideRequest{})
			if conn.Close(); status.Code(err) != want || service.calls.Load() != attempts {
				t.Errorf("%d failures, begun %t: %v after %d calls", failures, begins, err, service.calls.Load())
			}
		}
	}
}
