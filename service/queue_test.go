package service

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"github.com/prometheus/common/expfmt"
	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

// observed gives a server a log and metrics, and returns a function that demands some text of them.
func observed(t *testing.T) (adjust func(*Config), want func(texts ...string)) {
	var log syncBuffer
	registry := prometheus.NewRegistry()
	adjust = func(c *Config) {
		logTo(&log)(c)
		c.Metrics = registry
	}
	return adjust, func(texts ...string) {
		t.Helper()
		for _, text := range texts {
			name, _, _ := strings.Cut(text, "{")
			eventually(t, "the log or the metrics have "+text, func() bool {
				metrics, _ := testutil.CollectAndFormat(registry, expfmt.TypeTextPlain, strings.TrimSuffix(name, "_count"))
				return strings.Contains(log.String()+string(metrics), text)
			})
		}
	}
}

func TestOneClientCannotStarveAnother(t *testing.T) {
	const queue = 200
	f := start(t, oneSlot, func(c *Config) { c.Limits.MaxQueue = queue })
	leave := f.occupy(t)
	ctx, cancel := context.WithCancel(t.Context())
	var greedy sync.WaitGroup
	defer greedy.Wait()
	defer cancel()
	failures := make(chan error, queue)
	for range queue {
		greedy.Go(func() {
			_, err := f.Decide(ctx, endlessQuestion())
			failures <- err
		})
	}
	eventually(t, "the queue is full", func() bool { return f.server.gate.Waiting() == queue })
	greedy.Go(func() {
		if err := <-failures; refusal.Of(err) != refusal.ServerFull {
			t.Errorf("the call that made way got %v", err)
		}
		leave()
	})
	other := pb.NewTableauServiceClient(dial(t, f.address))
	got := must(other.Decide(within(t, patience), question(shop(), "ten", "2*five"))).GetResult()
	if got.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT || got.GetStatistics().GetQueued() == nil {
		t.Errorf("the other client got %v", got)
	}
}

func TestACallThatNeverStartedSaysSo(t *testing.T) {
	eachRPC(t, func(t *testing.T, method protoreflect.MethodDescriptor) {
		synctest.Test(t, func(t *testing.T) {
			observe, want := observed(t)
			config := DefaultConfig()
			observe(&config)
			oneSlot(&config)
			server := must(New(config))
			conn := must(server.Connect())
			defer server.Drain(t.Context())
			defer conn.Close()
			leave, _, _ := server.gate.Enter(t.Context(), [3]string{})
			defer leave()

			response, err := invoke(within(t, 10*time.Second), conn, method, anyRequest(`{SHOP}`))
			statistics := statisticsOf(response)
			if err != nil && (refusal.Of(err) != refusal.NeverStarted || !strings.Contains(err.Error(), "9.5s")) ||
				err == nil && (!statistics.GetNeverStarted() || statistics.GetQueued().AsDuration() != 9500*time.Millisecond) {
				t.Errorf("got %v, %v", response, err)
			}
			want(`"queue":"expired"`, `"queued":"9.5s"`, `resbisim_queue_wait_seconds_count{outcome="expired"} 1`)
			if err == nil {
				want(fmt.Sprintf(`resbisim_verdicts_total{grpc_method=%q,verdict="never_started"} 1`, method.Name()))
			}
		})
	})
}

// The client has gRPC's own retry policy, as one in another language would.
func TestPushbackSaysWhetherToRetry(t *testing.T) {
	observe, want := observed(t)
	f := start(t, observe, oneSlot, func(c *Config) { c.Limits.MaxQueue, c.Limits.MaxRequestBytes = 0, 50_000 })
	client := pb.NewTableauServiceClient(dial(t, f.address, grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{}],
		"retryPolicy": {"maxAttempts": 5, "initialBackoff": "0.001s", "maxBackoff": "0.001s", "backoffMultiplier": 1,
		"retryableStatusCodes": ["RESOURCE_EXHAUSTED"]}}]}`)))
	oversize := question(textFile(strings.Repeat(" ", 100_000)), "0", "0")
	for _, options := range [][]grpc.CallOption{nil, {grpc.UseCompressor(gzip.Name)}} {
		f.awaitIdle(t)
		if _, err := client.Decide(t.Context(), oversize, options...); refusal.Of(err) != refusal.RequestTooLarge {
			t.Errorf("got %v", err)
		}
	}
	want(`grpc_server_started_total{grpc_method="Decide",grpc_service="resbisim.v1.TableauService",grpc_type="unary"} 2` + "\n")

	f.awaitIdle(t)
	defer f.occupy(t)()
	var trailer metadata.MD
	_, err := f.Decide(t.Context(), question(shop(), "0", "0"), grpc.Trailer(&trailer))
	if got := trailer.Get("grpc-retry-pushback-ms"); len(got) != 1 || got[0] != "1000" {
		t.Errorf("got %v, with the trailer %v", err, trailer)
	}
}

func TestErrorsHaveReasons(t *testing.T) {
	f := start(t, func(c *Config) { c.Token, c.Limits.MaxPlaces = "sesame", 1 })
	for _, c := range []struct {
		header, request string
		want            refusal.Reason
	}{
		{"Basic sesame", `{}`, refusal.NoToken},
		{"Bearer barley", `{}`, refusal.WrongToken},
		{"Bearer sesame", `{}`, refusal.InvalidRequest},
		{"Bearer sesame", `{"file": {"text": "pl p ("}}`, refusal.InvalidRequest},
		{"Bearer sesame", `{"file": {"text": "pl p\npl q"}}`, refusal.OverLimit},
		{"Bearer sesame", `{"net": {"places": [{"id": "p"}, {"id": "q"}]}}`, refusal.OverLimit},
		{"Bearer sesame", `{"net": {}, "relabel": [{"pattern": "` + strings.Repeat("a{1000}", 200) + `"}]}`, refusal.OverLimit},
	} {
		if _, err := f.ReadNet(authorised(t, c.header), parse[pb.ReadNetRequest](c.request)); refusal.Of(err) != c.want {
			t.Errorf("%.80s: got %v, with the reason %q", c.request, err, refusal.Of(err))
		}
	}
}
