package service

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	runtimemetrics "runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/refusal"
)

var loadDuration = flag.Duration("load", 3*time.Second, "how long TestLoad runs")

const (
	loadClients = 200
	loadSlots   = 8
	loadQueue   = 160 // too short for all clients, so that some are refused
	loadMemory  = 32 << 20
	loadRequest = 4 << 20
	loadCache   = 16 << 20
	loadTime    = 300 * time.Millisecond
	// loadBound is what docs/service.md tells an operator to allow for, though the clients are in this
	// process too.
	loadBound = loadSlots*(loadMemory*3/2+3*loadRequest) + loadCache*3/2 + loadClients<<20
)

// loadClient makes one call of some kind, and names its outcome.
type loadClient struct {
	pb.TableauServiceClient
	t      *testing.T
	random *rand.Rand
	conn   *grpc.ClientConn
	costly []costlyCall
}

func (c loadClient) call(ctx context.Context) (kind, outcome string, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	switch c.random.IntN(12) {
	case 0:
		kind = "endless"
		outcome, err = c.unknown(c.Decide(ctx, endlessQuestion()))
	case 1:
		kind = "greedy"
		outcome, err = c.unknown(c.Decide(ctx, greedyQuestion()))
	case 2:
		kind = "stalled"
		outcome, err = c.stall(ctx)
	case 3:
		kind, outcome = "aborted", "after its first event"
		var stream grpc.ServerStreamingClient[pb.CheckResponse]
		if stream, err = c.Check(ctx, endless(pb.Events_EVENTS_ALL)); err == nil {
			_, err = stream.Recv()
		}
	case 4, 5:
		kind = "costly"
		outcome, err = c.sendCostly(ctx)
	default:
		kind = "easy"
		outcome, err = c.easy(ctx)
	}
	return kind, outcome, err
}

// costlyCall is a costly input as the request of one RPC.
type costlyCall struct {
	method  protoreflect.MethodDescriptor
	request sharedBytes
}

// costlyCalls spreads the inputs over the RPCs. All pairs would take more memory than the server does.
func costlyCalls() (calls []costlyCall) {
	methods := pb.File_resbisim_v1_service_proto.Services().Get(0).Methods()
	for i, input := range costlyInputs() {
		method := methods.Get(i % methods.Len())
		for !input.suits(method) {
			method = methods.Get((method.Index() + 1) % methods.Len())
		}
		calls = append(calls, costlyCall{method, must(proto.Marshal(input.request(method, i%2 == 0, loadTime)))})
	}
	return calls
}

func (c loadClient) sendCostly(ctx context.Context) (string, error) {
	call := c.costly[c.random.IntN(len(c.costly))]
	err := send(ctx, c.conn, call.method, call.request)
	if isOrderly(err) || refusal.Of(err) == refusal.RequestTooLarge {
		return cmp.Or(string(refusal.Of(err)), "answered"), nil
	}
	return "", err
}

// greedyQuestion uses up its memory budget, given the time.
func greedyQuestion() *pb.DecideRequest {
	request := endlessQuestion()
	request.Right = resource("60*q")
	return request
}

func (c loadClient) easy(ctx context.Context) (string, error) {
	tens, fives := c.random.IntN(3), c.random.IntN(5)
	response, err := c.Decide(ctx, question(shop(), fmt.Sprint(tens, "*ten"), fmt.Sprint(fives, "*five")))
	want := pb.Verdict_VERDICT_NOT_EQUIVALENT
	if fives == 2*tens {
		want = pb.Verdict_VERDICT_EQUIVALENT
	}
	if got := response.GetResult().GetVerdict(); got == want {
		return "right verdict", nil
	}
	return c.unknown(response, err)
}

func (c loadClient) unknown(response *pb.DecideResponse, err error) (string, error) {
	if err == nil && response.GetResult().GetVerdict() != pb.Verdict_VERDICT_UNKNOWN {
		c.t.Errorf("a wrong verdict: %v", response)
	}
	return "unknown, " + response.GetResult().GetReason().String(), err
}

func (c loadClient) stall(ctx context.Context) (string, error) {
	request := endless(pb.Events_EVENTS_ALL)
	request.Budget = &pb.Budget{Time: durationpb.New(loadTime)}
	stream, err := c.Check(ctx, request)
	if err == nil {
		_, err = stream.Recv()
	}
	if err == nil {
		pause(ctx, 3*loadTime)
	}
	return "left unread", err
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

func (c loadClient) run(ctx context.Context) map[string]int {
	tally := map[string]int{}
	for {
		kind, outcome, err := c.call(ctx)
		switch {
		case ctx.Err() != nil:
			return tally
		case refusal.Of(err) == refusal.ServerFull:
			outcome = "refused, as the queue was full"
			pause(ctx, time.Second)
		case err != nil:
			c.t.Errorf("%s: %v", kind, err)
			return tally
		}
		tally[kind+": "+outcome]++
	}
}

// peaks samples the process until ctx ends.
func peaks(ctx context.Context) (memory uint64, goroutines int) {
	samples := []runtimemetrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for ; ctx.Err() == nil; pause(ctx, 20*time.Millisecond) {
		runtimemetrics.Read(samples)
		memory, goroutines = max(memory, samples[0].Value.Uint64()-samples[1].Value.Uint64()), max(goroutines, runtime.NumGoroutine())
	}
	return memory, goroutines
}

func TestLoad(t *testing.T) {
	if testing.Short() {
		t.Skip("the load run is heavy")
	}
	f := start(t, asServed, func(c *Config) {
		c.Limits.MaxSearches, c.Limits.MaxQueue, c.Limits.MaxMemory, c.Limits.MaxTime = loadSlots, loadQueue, loadMemory, loadTime
		c.Limits.MaxRequestBytes, c.Limits.NetCache = loadRequest, loadCache
	})
	costly := costlyCalls()
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(loadBound * 9 / 10)) // GOMEMLIMIT, as the docs advise
	must(f.Decide(t.Context(), question(shop(), "0", "0")))
	debug.FreeOSMemory()
	baseline, goroutinesBefore := goleak.IgnoreCurrent(), runtime.NumGoroutine()

	ctx, stop := context.WithCancel(t.Context()) // a deadline would travel to the server
	defer time.AfterFunc(*loadDuration, stop).Stop()
	tallies := make([]map[string]int, loadClients)
	var clients sync.WaitGroup
	for i := range loadClients {
		conn := dial(t, f.address, grpc.WithStaticStreamWindowSize(64<<10))
		clients.Go(func() {
			defer conn.Close()
			random := rand.New(rand.NewPCG(1, uint64(i)))
			tallies[i] = loadClient{pb.NewTableauServiceClient(conn), t, random, conn, costly}.run(ctx)
		})
	}
	memory, goroutines := peaks(ctx)
	clients.Wait()
	f.awaitIdle(t)
	goleak.VerifyNone(t, baseline)

	total := map[string]int{}
	for _, tally := range tallies {
		for outcome, calls := range tally {
			total[outcome] += calls
		}
	}
	for _, outcome := range slices.Sorted(maps.Keys(total)) {
		t.Logf("%7d %s", total[outcome], outcome)
	}
	t.Logf("memory: peak %d MiB, bound %d MiB", memory>>20, loadBound>>20)
	t.Logf("goroutines: %d before, peak %d, %d after", goroutinesBefore, goroutines, runtime.NumGoroutine())
	if memory > loadBound || total["easy: right verdict"] == 0 {
		t.Error("the memory passed its bound, or no easy question was answered")
	}
}
