package service

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// patience is how long a test waits for what must happen. No test measures speed.
const patience = 20 * time.Second

// fixture is a server on a loopback port, with a client that has gRPC's default settings.
type fixture struct {
	pb.TableauServiceClient
	conn    *grpc.ClientConn
	server  *Server
	address string
}

func start(t testing.TB, adjust ...func(*Config)) fixture {
	t.Helper()
	return startWith(t, rpcs(), adjust...)
}

func startWith(t testing.TB, methods []rpc, adjust ...func(*Config)) fixture {
	t.Helper()
	config := DefaultConfig()
	for _, f := range adjust {
		f(&config)
	}
	server := must(newServer(config, methods))
	listener := must(config.Listen("127.0.0.1:0"))
	served := make(chan error, 1)
	go func() { served <- server.Serve(listener) }()
	t.Cleanup(func() {
		server.Drain(t.Context()) // which has ended by now
		if err := <-served; err != nil {
			t.Errorf("Serve: %v", err)
		}
	})
	conn := dial(t, listener.Addr().String())
	return fixture{pb.NewTableauServiceClient(conn), conn, server, listener.Addr().String()}
}

func dial(t testing.TB, address string, options ...grpc.DialOption) *grpc.ClientConn {
	options = append([]grpc.DialOption{grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy()}, options...)
	conn := must(grpc.NewClient("passthrough:///"+address, options...))
	t.Cleanup(func() { conn.Close() })
	return conn
}

func oneSlot(c *Config) { c.Limits.MaxSearches = 1 }

// occupy takes a slot with a search that never ends, until the returned function is called.
func (f fixture) occupy(t testing.TB) (leave func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	stream := must(f.Check(ctx, endless(pb.Events_EVENTS_ALL)))
	if _, err := stream.Recv(); err != nil {
		t.Fatal(err)
	}
	return cancel
}

func (f fixture) awaitIdle(t testing.TB) {
	t.Helper()
	eventually(t, "every slot is free", func() bool { return f.server.gate.Running() == 0 })
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting until %s", what)
		}
	}
}

func within(t testing.TB, d time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), d)
	t.Cleanup(cancel)
	return ctx
}

// collect merges a stream into one message: all events or laws, all parts, and the result.
func collect[M any, P interface {
	*M
	proto.Message
}](stream grpc.ServerStreamingClient[M], err error) (P, error) {
	whole := P(new(M))
	for err == nil {
		var message P
		if message, err = stream.Recv(); err == nil {
			proto.Merge(whole, message)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return whole, err
}

func wantCode(t testing.TB, err error, code codes.Code, words string) {
	t.Helper()
	if s := status.Convert(err); s.Code() != code || !strings.Contains(s.Message(), words) {
		t.Errorf("got %v; want %v with %q", err, code, words)
	}
}

func wantInvalid(t testing.TB, err error, field, words string) {
	t.Helper()
	wantCode(t, err, codes.InvalidArgument, words)
	for _, detail := range status.Convert(err).Details() {
		if bad, ok := detail.(*errdetails.BadRequest); ok && bad.GetFieldViolations()[0].GetField() == field {
			return
		}
	}
	t.Errorf("%v has the details %v; want the field %q", err, status.Convert(err).Details(), field)
}

func wantWarning(t testing.TB, warnings []string, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(warnings, "\n"), words) {
		t.Errorf("the warnings are %q; want one with %q", warnings, words)
	}
}

// parse builds a request from JSON, as users type it. SHOP stands for that net.
func parse[M any, P interface {
	*M
	proto.Message
}](text string) P {
	message := P(new(M))
	text = strings.ReplaceAll(text, "SHOP", `"file":`+protojson.Format(shop()))
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		panic(err)
	}
	return message
}

var shopText = sync.OnceValue(func() string { return string(must(os.ReadFile("../examples/shop.net"))) })

func shop() *pb.NetFile { return textFile(shopText()) }

func textFile(text string) *pb.NetFile { return &pb.NetFile{Content: &pb.NetFile_Text{Text: text}} }

func resource(text string) *pb.Resource { return &pb.Resource{Text: text} }

func question(file *pb.NetFile, left, right string) *pb.DecideRequest {
	return &pb.DecideRequest{Source: &pb.DecideRequest_File{File: file}, Left: resource(left), Right: resource(right)}
}

func watched(file *pb.NetFile, left, right string) *pb.CheckRequest {
	return &pb.CheckRequest{Source: &pb.CheckRequest_File{File: file}, Left: resource(left), Right: resource(right)}
}

// heaps has two places, and two ways to spend a token of each. Between heaps of nearly the same size,
// the paper's algorithm tries exponentially many answers in little memory, as it learns nothing from
// a failure. Between equal heaps, its proof is a tree that no memory could hold.
func heaps() *pb.NetFile {
	return textFile("tr t1 : a p ->\ntr t2 : a p ->\ntr u1 : a q ->\ntr u2 : a q ->")
}

func endless(events pb.Events) *pb.CheckRequest {
	request := watched(heaps(), "60*p", "59*q")
	request.Strategy, request.Events = pb.Strategy_STRATEGY_PAPER, events
	return request
}

func endlessQuestion() *pb.DecideRequest {
	request := question(heaps(), "60*p", "59*q")
	request.Strategy = pb.Strategy_STRATEGY_PAPER
	return request
}

// ring has places that are all equivalent, and a proof that two neighbours are must mention them all.
func ring(places int, prefix string) *pb.NetFile {
	var text strings.Builder
	for i := range places {
		fmt.Fprintf(&text, "tr t%[1]d : a %[2]s%[1]d -> %[2]s%[3]d\n", i, prefix, (i+1)%places)
	}
	return textFile(text.String())
}

// syncBuffer is a log that a test can read while the server writes it.
type syncBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *syncBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *syncBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
