package service

import (
	"context"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// asServed has the logs and metrics of `resbisim serve --metrics`.
func asServed(c *Config) {
	logTo(io.Discard)(c)
	c.Metrics = prometheus.NewRegistry()
}

// bushy makes nodes as fast as the paper's algorithm can, until its node budget ends.
func bushy(events pb.Events) *pb.CheckRequest {
	request := watched(textFile("tr t : a p ->\ntr u : a q ->"), "20*p", "20*q")
	request.Strategy, request.Events, request.Budget = pb.Strategy_STRATEGY_PAPER, events, &pb.Budget{Nodes: 500_000}
	return request
}

func BenchmarkEvents(b *testing.B) {
	for name, request := range map[string]*pb.CheckRequest{"paper": bushy(pb.Events_EVENTS_ALL), "fast": watched(ring(20_000, "p"), "p0", "p1")} {
		b.Run(name, func(b *testing.B) {
			f, events := start(b, asServed), 0
			request.OmitCertificate = true
			var streaming time.Duration
			for b.Loop() {
				stream := must(f.Check(b.Context(), request))
				message := must(stream.Recv())
				first := time.Now()
				last := first
				for ; message.GetResult() == nil; message = must(stream.Recv()) {
					if events += len(message.GetEvents()); message.GetEvents()[0].GetProgress() == nil {
						last = time.Now()
					}
				}
				streaming += last.Sub(first)
			}
			b.ReportMetric(float64(events)/streaming.Seconds(), "events/s")
		})
	}
}

// latencies reports the median and the worst of what measure returns.
func latencies(b *testing.B, measure func() time.Duration) {
	var all []time.Duration
	for b.Loop() {
		all = append(all, measure())
	}
	slices.Sort(all)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(all[len(all)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(all[len(all)-1].Seconds()*1000, "worst-ms")
}

func BenchmarkFirstEvent(b *testing.B) {
	f := start(b, asServed)
	latencies(b, func() time.Duration {
		f.awaitIdle(b)
		began := time.Now()
		defer f.occupy(b)()
		return time.Since(began)
	})
}

// BenchmarkAbort times from the client's cancelling to the slot's being free, with every core busy.
func BenchmarkAbort(b *testing.B) {
	f := start(b, asServed)
	others := f.server.config.Limits.searches() - 1
	for range others {
		must(must(f.Check(b.Context(), endless(pb.Events_EVENTS_PROGRESS))).Recv())
	}
	latencies(b, func() time.Duration {
		ctx, cancel := context.WithCancel(b.Context())
		must(must(f.Check(ctx, endless(pb.Events_EVENTS_PROGRESS))).Recv())
		time.Sleep(20 * time.Millisecond) // into the thick of the search
		began := time.Now()
		cancel()
		eventually(b, "the slot is free", func() bool { return f.server.gate.Running() == others })
		return time.Since(began)
	})
}

// BenchmarkProgressOnly alternates the two kinds of call, and compares the best time of each.
func BenchmarkProgressOnly(b *testing.B) {
	f := start(b, asServed)
	best := map[pb.Events]time.Duration{}
	for b.Loop() {
		for _, events := range []pb.Events{pb.Events_EVENTS_NONE, pb.Events_EVENTS_PROGRESS} {
			began := time.Now()
			must(collect(f.Check(b.Context(), bushy(events))))
			best[events] = least(best[events], time.Since(began))
		}
	}
	b.ReportMetric(100*(best[pb.Events_EVENTS_PROGRESS].Seconds()/best[pb.Events_EVENTS_NONE].Seconds()-1), "%overhead")
}

// BenchmarkDecide sends shop.net and gets a certificate back. The clients share the server's cores.
func BenchmarkDecide(b *testing.B) {
	f, request := start(b, asServed), question(shop(), "ten", "2*five")
	ask := func(b *testing.B) {
		if got, err := f.Decide(b.Context(), request); got.GetResult().GetCertificate() == nil {
			b.Error(got, err)
		}
	}
	b.Run("one client", func(b *testing.B) {
		for b.Loop() {
			ask(b)
		}
		b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "calls/s")
	})
	b.Run("eight for each core", func(b *testing.B) {
		b.SetParallelism(8)
		b.RunParallel(func(calls *testing.PB) {
			for calls.Next() {
				ask(b)
			}
		})
		b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "calls/s")
	})
}

// BenchmarkLocal is the share of the service in a whole run of the command line.
func BenchmarkLocal(b *testing.B) {
	for b.Loop() {
		conn := must(Local())
		must(pb.NewTableauServiceClient(conn).Decide(b.Context(), question(shop(), "ten", "2*five")))
		conn.Close()
	}
}
