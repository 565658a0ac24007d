package service

import (
	"context"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/connectivity"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

func (f fixture) drain(ctx context.Context) (done <-chan struct{}) {
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		f.server.Drain(ctx)
	}()
	return drained
}

func TestDrainFinishesCallsAndTurnsOthersAway(t *testing.T) {
	f := start(t)
	watch := must(healthpb.NewHealthClient(f.conn).Watch(t.Context(), &healthpb.HealthCheckRequest{}))
	must(watch.Recv())
	running := f.stall(t.Context(), t, `{"nodes": 30000}`) // more events than the buffers hold, so it waits for this test

	drained := f.drain(t.Context())
	if got := must(watch.Recv()).GetStatus(); got != healthpb.HealthCheckResponse_NOT_SERVING {
		t.Errorf("the watcher got %v", got)
	}
	if !f.conn.WaitForStateChange(within(t, patience), connectivity.Ready) {
		t.Fatal("the client was not asked to reconnect")
	}
	fresh := dial(t, f.address)
	wantHealth(t, fresh, healthpb.HealthCheckResponse_NOT_SERVING)
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		_, err := invoke(t.Context(), fresh, method, anyRequest(`{SHOP}`))
		wantCode(t, err, codes.Unavailable, "shutting down")
	})

	if got := must(collect(running, nil)).GetResult(); got.GetReason() != pb.Reason_REASON_NODES {
		t.Errorf("the running call got %v", got)
	}
	<-drained
}

func TestDrainReleasesQueuedCallsAtOnce(t *testing.T) {
	f := start(t, oneSlot)
	leave := f.occupy(t)
	failure := make(chan error, 1)
	go func() {
		_, err := f.Decide(t.Context(), endlessQuestion())
		failure <- err
	}()
	eventually(t, "a call waits", func() bool { return f.server.gate.Waiting() == 1 })
	drained := f.drain(t.Context())
	if err := <-failure; refusal.Of(err) != refusal.Draining || f.server.gate.Running() != 1 {
		t.Errorf("got %v, with %d calls running", err, f.server.gate.Running())
	}
	leave()
	<-drained
}

func TestDrainEvictsWhatOutlastsIt(t *testing.T) {
	f := start(t, oneSlot)
	failures := make(chan error, 2)
	for range 2 {
		go func() {
			_, err := f.Decide(t.Context(), endlessQuestion())
			failures <- err
		}()
	}
	eventually(t, "one call runs and one waits", func() bool { return f.server.gate.Waiting() == 1 })
	<-f.drain(within(t, 0))
	for range 2 {
		wantCode(t, <-failures, codes.Unavailable, "shutting down")
	}
	f.awaitIdle(t)
}

func TestDrainEndsDespiteAStalledReader(t *testing.T) {
	t.Parallel()
	f := start(t)
	stream := f.stall(t.Context(), t, `{}`)
	<-f.drain(within(t, deadline/10))
	_, err := collect(stream, nil)
	wantCode(t, err, codes.Unavailable, "")
	f.awaitIdle(t)
}
