package service

import (
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"github.com/prometheus/common/expfmt"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func logTo(log io.Writer) func(*Config) {
	return func(c *Config) { c.Logger = slog.New(slog.NewJSONHandler(log, nil)) }
}

func TestLogLine(t *testing.T) {
	var log syncBuffer
	f := start(t, logTo(&log), func(c *Config) { c.Token = "sesame" })
	ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer sesame",
		"traceparent", "00-0123456789abcdef0123456789abcdef-0123456789abcdef-01")
	must(f.Decide(ctx, question(shop(), "ten", "five")))
	var line map[string]string
	if err := json.Unmarshal([]byte(log.String()), &line); err != nil {
		t.Fatal(err, log.String())
	}
	for key, want := range map[string]string{
		"grpc.method": "Decide", "grpc.method_type": "unary", "grpc.code": "OK", "verdict": "not_equivalent",
		"trace_id": "0123456789abcdef0123456789abcdef", "span_id": "0123456789abcdef",
	} {
		if line[key] != want {
			t.Errorf("%s is %q; want %q", key, line[key], want)
		}
	}
	if strings.Contains(log.String(), "sesame") {
		t.Error("the log has the token")
	}
}

func TestMetrics(t *testing.T) {
	registry := prometheus.NewRegistry()
	f := start(t, func(c *Config) { c.Metrics = registry })
	nodes := must(f.Decide(t.Context(), question(shop(), "ten", "2*five"))).GetResult().GetStatistics().GetNodes()
	defer f.occupy(t)()
	text := string(must(testutil.CollectAndFormat(registry, expfmt.TypeTextPlain,
		"grpc_server_handled_total", "resbisim_verdicts_total", "resbisim_nodes_total", "resbisim_searches_running", "resbisim_searches_queued")))
	for _, want := range []string{
		`grpc_server_handled_total{grpc_code="OK",grpc_method="Decide",grpc_service="resbisim.v1.TableauService",grpc_type="unary"} 1`,
		`resbisim_verdicts_total{grpc_method="Decide",verdict="equivalent"} 1`,
		fmt.Sprint("resbisim_nodes_total ", nodes),
		"resbisim_searches_running 1",
		"resbisim_searches_queued 0",
	} {
		if !strings.Contains(text, want+"\n") {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestPanicFailsOneCallAndLeaksNothing(t *testing.T) {
	var log syncBuffer
	methods := rpcs()
	for i, method := range methods {
		methods[i].run = func(c *call, request []byte) (reply, error) {
			if len(request) == 0 {
				panic("secret")
			}
			return method.run(c, request)
		}
	}
	f := startWith(t, methods, logTo(&log), oneSlot)
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		_, err := invoke(t.Context(), f.conn, method, anyRequest(`{}`))
		if s := status.Convert(err); s.Code() != codes.Internal || s.Message() != errPanic.Error() || len(s.Details()) > 1 {
			t.Errorf("got %v", err)
		}
	})
	if !strings.Contains(log.String(), "secret") || !strings.Contains(log.String(), "observe_test.go") {
		t.Errorf("the log lacks the panic or its stack: %s", log.String())
	}
	must(f.ReadNet(t.Context(), parse[pb.ReadNetRequest](`{SHOP}`)))
}

func TestPanicOnTheHandlersOwnGoroutine(t *testing.T) {
	methods := rpcs()
	methods[0].batch = func([]byte) proto.Message { panic("secret") }
	f := startWith(t, methods)
	_, err := collect(f.Check(t.Context(), endless(pb.Events_EVENTS_ALL)))
	if s := status.Convert(err); s.Code() != codes.Internal || s.Message() != errPanic.Error() {
		t.Errorf("got %v", err)
	}
	f.awaitIdle(t)
}
