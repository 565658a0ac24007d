package service

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding/gzip"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

// eachRPC takes the RPCs from the .proto file, so that a new one cannot be forgotten.
func eachRPC(t *testing.T, test func(*testing.T, protoreflect.MethodDescriptor)) {
	methods := pb.File_resbisim_v1_service_proto.Services().Get(0).Methods()
	for i := range methods.Len() {
		t.Run(string(methods.Get(i).Name()), func(t *testing.T) { test(t, methods.Get(i)) })
	}
}

// invoke calls any method with one request, and merges its responses.
func invoke(ctx context.Context, conn grpc.ClientConnInterface, method protoreflect.MethodDescriptor, request proto.Message) (proto.Message, error) {
	response := must(protoregistry.GlobalTypes.FindMessageByName(method.Output().FullName()))
	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true, ClientStreams: true}, pathOf(method))
	if err != nil {
		return nil, err
	}
	if stream.SendMsg(request) == nil { // if it fails, RecvMsg says why
		_ = stream.CloseSend()
	}
	whole := response.New().Interface()
	for {
		message := response.New().Interface()
		if err := stream.RecvMsg(message); errors.Is(err, io.EOF) {
			return whole, nil
		} else if err != nil {
			return whole, err
		}
		proto.Merge(whole, message)
	}
}

func pathOf(method protoreflect.MethodDescriptor) string {
	return "/" + string(method.Parent().FullName()) + "/" + string(method.Name())
}

// anyRequest suits every RPC, since all requests number their net and their rules alike.
func anyRequest(text string) proto.Message { return parse[pb.ReadNetRequest](text) }

func TestSizeLimitsCoverEveryRPC(t *testing.T) {
	f := start(t, func(c *Config) {
		c.Limits.MaxPlaces, c.Limits.MaxTransitions, c.Limits.MaxRequestBytes, c.Limits.MaxMemory = 2, 1, 50_000, 1<<20
	})
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		for _, c := range []struct{ request, field, words string }{
			{`{"net": {"places": [{"id": "p"}, {"id": "q"}, {"id": "r"}]}}`, "net.places", "limit is 2"},
			{`{"net": {"transitions": [{"id": "t"}, {"id": "u"}]}}`, "net.transitions", "limit is 1"},
			{`{"file": {"text": "pl p\npl q\npl r"}}`, "file", "2 places"},
			{`{"file": {"text": "tr t\ntr u"}}`, "file", "1 transition"},
			{`{"net": {"transitions": [` + strings.Repeat("{},", 20_000) + `{}]}}`, "request", "bytes of memory"},
		} {
			_, err := invoke(t.Context(), f.conn, method, anyRequest(c.request))
			if method.Name() == "Compare" && c.field != "request" {
				c.field = "first_" + c.field
			}
			wantInvalid(t, err, c.field, c.words)
		}
		_, err := invoke(t.Context(), f.conn, method, anyRequest(`{"file": {"text": "`+strings.Repeat(" ", 50_000)+`"}}`))
		wantCode(t, err, codes.ResourceExhausted, "50000")
	})
}

func TestRelabelRulesAreLimited(t *testing.T) {
	f := start(t, func(c *Config) { c.Limits.MaxRelabelRules = 2 })
	file := textFile("tr t : " + strings.Repeat("a", 100_000))
	for words, rules := range map[string][]*pb.RelabelRule{
		"limit is 2":               {{}, {}, {}},
		"simpler patterns":         {{Pattern: strings.Repeat("(.?){1000}", 10), Label: "b"}},
		"labels that are too long": {{Pattern: ".*", Label: strings.Repeat("$0", 10_000)}},
	} {
		_, err := f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, Relabel: rules})
		wantInvalid(t, err, "relabel", words)
		_, err = f.Decide(t.Context(), &pb.DecideRequest{Source: &pb.DecideRequest_File{File: file}, Relabel: rules})
		wantInvalid(t, err, "relabel", words)
		request := ofMessage(&pb.Certificate{Version: 1, Relabel: rules})
		request.Source = &pb.VerifyRequest_File{File: file}
		_, err = f.Verify(t.Context(), request)
		wantInvalid(t, err, "certificate.relabel", words)
	}
}

func TestHealthRequestsAreSmall(t *testing.T) {
	health := healthpb.NewHealthClient(start(t).conn)
	for _, options := range [][]grpc.CallOption{nil, {grpc.UseCompressor(gzip.Name)}} {
		must(health.Check(t.Context(), &healthpb.HealthCheckRequest{Service: pb.TableauService_ServiceDesc.ServiceName}, options...))
		_, err := health.Check(t.Context(), &healthpb.HealthCheckRequest{Service: strings.Repeat("a", 100_000)}, options...)
		wantCode(t, err, codes.ResourceExhausted, "4 KiB")
	}
}

func TestHealthWatchesAreLimitedOnEachConnection(t *testing.T) {
	f := start(t)
	watch := func(ctx context.Context) error {
		_, err := must(healthpb.NewHealthClient(f.conn).Watch(ctx, &healthpb.HealthCheckRequest{})).Recv()
		return err
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for range maxOthers {
		wantCode(t, watch(ctx), codes.OK, "")
	}
	wantCode(t, watch(ctx), codes.ResourceExhausted, "too many")
	wantHealth(t, dial(t, f.address), healthpb.HealthCheckResponse_SERVING)
	must(f.Decide(t.Context(), question(shop(), "0", "0")))
	cancel()
	eventually(t, "the watches are forgotten", func() bool { return watch(t.Context()) == nil })
}

func TestBudgetsGiveUnknown(t *testing.T) {
	patient := start(t)
	hasty := start(t, func(c *Config) { c.Limits.MaxTime, c.Limits.MaxMemory = time.Second, 1<<30 })
	for budget, reason := range map[string]pb.Reason{
		`{"nodes": 1000}`:                               pb.Reason_REASON_NODES,
		`{"memory_bytes": 10000}`:                       pb.Reason_REASON_MEMORY,
		`{"time": "60s", "memory_bytes": "5000000000"}`: pb.Reason_REASON_TIME,
	} {
		f, request := patient, endlessQuestion()
		if reason == pb.Reason_REASON_TIME {
			f = hasty
		}
		request.Budget = parse[pb.Budget](budget)
		got := must(f.Decide(t.Context(), request)).GetResult()
		if got.GetVerdict() != pb.Verdict_VERDICT_UNKNOWN || got.GetReason() != reason || got.GetCertificate() != nil {
			t.Errorf("%s: got %v", budget, got)
		}
		if reason == pb.Reason_REASON_TIME {
			wantWarning(t, got.GetWarnings(), "budget.time is lowered from 1m0s to this server's limit of 1s")
			wantWarning(t, got.GetWarnings(), "budget.memory_bytes is lowered")
		}
	}
}

func TestFullServerRefusesEveryRPC(t *testing.T) {
	f := start(t, oneSlot, func(c *Config) { c.Limits.MaxQueue = 1 })
	leave := f.occupy(t)
	queued := make(chan error, 1)
	go func() {
		_, err := f.Decide(t.Context(), question(shop(), "0", "0"))
		queued <- err
	}()
	eventually(t, "a call waits", func() bool { return f.server.gate.Waiting() == 1 })
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		_, err := invoke(t.Context(), f.conn, method, anyRequest(`{SHOP}`))
		wantCode(t, err, codes.ResourceExhausted, "full")
		if details := status.Convert(err).Details(); refusal.Of(err) != refusal.ServerFull || details[0].(*errdetails.RetryInfo).GetRetryDelay() == nil {
			t.Errorf("the details are %v", details)
		}
	})
	must(healthpb.NewHealthClient(f.conn).Check(t.Context(), &healthpb.HealthCheckRequest{}))
	leave()
	if err := <-queued; err != nil {
		t.Errorf("the call that waited: %v", err)
	}
}

func TestCallsInARowNeedNoQueue(t *testing.T) {
	f := start(t, oneSlot, func(c *Config) { c.Limits.MaxQueue = 0 })
	for range 100 {
		must(f.Decide(t.Context(), question(shop(), "0", "0")))
		must(collect(f.Check(t.Context(), watched(shop(), "0", "0"))))
	}
}

func liveHeap() int64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties gRPC's pools
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

// sharedBytes sends one slice for every request, so that the heap's growth is the server's.
type sharedBytes []byte

func (s sharedBytes) Marshal(any) (mem.BufferSlice, error) {
	return mem.BufferSlice{mem.SliceBuffer(s)}, nil
}
func (sharedBytes) Unmarshal(mem.BufferSlice, any) error { return nil }
func (sharedBytes) Name() string                         { return "proto" }

func TestWaitingRequestsAreNotRead(t *testing.T) {
	const calls, size = 20, 8 << 20
	f := start(t, oneSlot)
	leave := f.occupy(t)
	request := sharedBytes(must(proto.Marshal(&pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: textFile("pl p\n#" + strings.Repeat("x", size))}})))
	before := liveHeap()
	var group sync.WaitGroup
	for range calls {
		group.Go(func() {
			if _, err := f.ReadNet(t.Context(), nil, grpc.ForceCodecV2(request)); err != nil {
				t.Error(err)
			}
		})
	}
	eventually(t, "all calls wait", func() bool { return f.server.gate.Waiting() == calls })
	time.Sleep(100 * time.Millisecond) // for whatever the connection would carry
	if grown := liveHeap() - before; grown > size {
		t.Errorf("%d waiting requests hold %d bytes", calls, grown)
	}
	leave()
	group.Wait()
}

func TestRequestThatNeverArrivesLosesItsSlot(t *testing.T) {
	f := start(t, func(c *Config) { c.Limits.TransferTimeout = 50 * time.Millisecond })
	stream := must(f.conn.NewStream(t.Context(), &grpc.StreamDesc{ClientStreams: true}, pb.TableauService_Decide_FullMethodName))
	wantCode(t, stream.RecvMsg(new(pb.DecideResponse)), codes.DeadlineExceeded, "did not arrive")
	f.awaitIdle(t)
}

func TestNegativeLimitIsRefused(t *testing.T) {
	if _, err := New(Config{Limits: Limits{MaxQueue: -1}}); err == nil {
		t.Error("no error")
	}
}
