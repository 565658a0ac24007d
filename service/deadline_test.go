package service

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// deadline gives the answer the widest margin that the server ever leaves.
const deadline = 5 * time.Second

func TestDeadlineGivesUnknownWithStatistics(t *testing.T) {
	t.Parallel()
	got := must(start(t).Decide(within(t, deadline), endlessQuestion())).GetResult()
	if got.GetVerdict() != pb.Verdict_VERDICT_UNKNOWN || got.GetReason() != pb.Reason_REASON_TIME || got.GetStatistics().GetNodes() == 0 ||
		got.GetStatistics().GetElapsed().AsDuration() < deadline/2 {
		t.Errorf("got %v", got)
	}
}

// wantLate checks the outcome of a call whose time ended before its net was read.
func wantLate(t *testing.T, method protoreflect.MethodDescriptor, response proto.Message, err error) {
	t.Helper()
	if method.Name() == "Simplify" || method.Name() == "ReadNet" {
		wantCode(t, err, codes.DeadlineExceeded, "the time ran out")
		return
	}
	text := prototext.Format(response)
	if err != nil || !strings.Contains(text, "REASON_TIME") || method.Name() != "Verify" && !strings.Contains(text, "elapsed") {
		t.Errorf("%s: got %v, %v", method.Name(), response, err)
	}
}

func TestDeadlineInWorkThatCannotBeInterruptedAndInTheQueue(t *testing.T) {
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		synctest.Test(t, func(t *testing.T) {
			release := make(chan struct{})
			server, conn := startInBubble(t, func(*call, []byte) (reply, error) { <-release; return nil, errNoTime })
			for range 2 { // the second call waits for the slot of the first
				response, err := invoke(within(t, deadline), conn, method, anyRequest(`{SHOP}`))
				wantLate(t, method, response, err)
			}
			held := server.gate.Running()
			close(release)
			if synctest.Wait(); held != 1 || server.gate.Running() != 0 {
				t.Errorf("%d slots were held during the work, and %d after it", held, server.gate.Running())
			}
		})
	})
}

func TestTimeEndsWhileReadingAFile(t *testing.T) {
	f := start(t, func(c *Config) { c.Limits.MaxTime = time.Nanosecond })
	request := &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: ring(50_000, "p")}}
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		response, err := invoke(t.Context(), f.conn, method, request)
		wantLate(t, method, response, err)
	})
}

// stall starts an endless search, and reads none of its events.
func (f fixture) stall(ctx context.Context, t *testing.T, budget string) grpc.ServerStreamingClient[pb.CheckResponse] {
	request := endless(pb.Events_EVENTS_ALL)
	request.Budget = parse[pb.Budget](budget)
	stream := must(pb.NewTableauServiceClient(dial(t, f.address, grpc.WithStaticStreamWindowSize(64<<10))).Check(ctx, request))
	must(stream.Header())
	return stream
}

func TestStalledReaderHoldsLittleAndLosesNothing(t *testing.T) {
	f := start(t)
	before := liveHeap()
	stream := f.stall(t.Context(), t, `{"time": "1s"}`)
	f.awaitIdle(t)
	if grown := liveHeap() - before; grown > 4<<20 {
		t.Errorf("the stalled call holds %d bytes", grown)
	}
	got := must(collect(stream, nil))
	net := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: heaps()}})).GetNet()
	forest := newTree(net)
	for n, e := range got.GetEvents() {
		if err := forest.fold(e); err != nil {
			t.Fatalf("event %d, %v: %v", n, e, err)
		}
	}
	unseen := got.GetResult().GetStatistics().GetNodes() - int64(len(forest.seen))
	if oneExpand := 2 * int64(len(net.GetTransitions())); got.GetResult().GetReason() != pb.Reason_REASON_TIME || unseen > oneExpand {
		t.Errorf("the stream lacks %d nodes, and the result is %v", unseen, got.GetResult())
	}
}

func TestStalledReaderGivesUpItsSlotAtItsDeadline(t *testing.T) {
	t.Parallel()
	f := start(t, oneSlot)
	f.stall(within(t, deadline), t, `{"time": "3600s"}`)
	if got := must(f.Decide(within(t, patience), question(shop(), "0", "0"))).GetResult(); got.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT {
		t.Errorf("got %v", got)
	}
}

func TestStalledReaderIsToldWhenItIsCutOff(t *testing.T) {
	t.Parallel()
	var log syncBuffer
	f := start(t, logTo(&log), func(c *Config) { c.Limits.TransferTimeout = 2 * time.Second })
	stream := f.stall(t.Context(), t, `{"time": "3s"}`)
	eventually(t, "the call ends", func() bool { return log.String() != "" })
	_, err := collect(stream, nil)
	wantCode(t, err, codes.DeadlineExceeded, "not read in time")
}
