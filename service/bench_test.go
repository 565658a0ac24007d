package service

import (
	"bytes"
	"context"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/proof"
)

// asServed has the logs and metrics of `resbisim serve --metrics`.
func asServed(c *Config) {
	logTo(io.Discard)(c)
	c.Metrics = prometheus.NewRegistry()
}

// bounded is the same work every time.
func bounded(events pb.Events) *pb.CheckRequest {
	request := endless(events)
	request.Budget = &pb.Budget{Nodes: 500_000}
	return request
}

// BenchmarkEvents times from the first event to the last. The client that only counts shows what the
// server can send; the gap to the one that decodes is the cost of building messages and their maps.
func BenchmarkEvents(b *testing.B) {
	// The ring's certificate is wanted, in format 1. Otherwise twins would prove it with hardly an event.
	for name, request := range map[string]*pb.CheckRequest{"paper": bounded(pb.Events_EVENTS_ALL), "fast": watched(ring(20_000, "p"), "p0", "p1")} {
		b.Run(name+"/decoded", func(b *testing.B) { streamEvents(b, request, decodeEvents) })
		b.Run(name+"/counted", func(b *testing.B) { streamEvents(b, request, countEvents) })
	}
}

func streamEvents(b *testing.B, request *pb.CheckRequest, next func(grpc.ClientStream) (int, error)) {
	f, events := start(b, asServed), 0
	var streaming time.Duration
	for b.Loop() {
		ctx, leave := context.WithCancel(b.Context())
		stream := must(f.Check(ctx, request))
		must(next(stream))
		first := time.Now()
		last := first
		for count := must(next(stream)); count > 0; count = must(next(stream)) {
			events, last = events+count, time.Now()
		}
		streaming += last.Sub(first)
		leave()
	}
	b.ReportMetric(float64(events)/float64(b.N), "events/op")
	b.ReportMetric(float64(events)/streaming.Seconds(), "events/s")
}

func decodeEvents(stream grpc.ClientStream) (int, error) {
	var message pb.CheckResponse
	err := stream.RecvMsg(&message)
	return len(message.GetEvents()), err
}

func countEvents(stream grpc.ClientStream) (events int, err error) {
	var message emptypb.Empty
	err = stream.RecvMsg(&message)
	for data := message.ProtoReflect().GetUnknown(); len(data) > 0; {
		field, _, length := protowire.ConsumeField(data)
		if data = data[length:]; field == 1 {
			events++
		}
	}
	return events, err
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
			must(collect(f.Check(b.Context(), bounded(events))))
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

// BenchmarkQuestionsOnOneFile gives the cost of an easy question about a file of 2 MB, with and without the cache.
func BenchmarkQuestionsOnOneFile(b *testing.B) {
	var text bytes.Buffer
	file := must(netfile.Read(b.Context(), []byte(ring(6000, "p").GetText()), netfile.Options{}))
	must(0, netfile.Write(&text, file.Net, netfile.PNML))
	for format, data := range map[string][]byte{"PNML": text.Bytes(), "Tina": []byte(ring(65_000, "p").GetText())} {
		request := question(&pb.NetFile{Content: &pb.NetFile_Data{Data: data}}, "p1", "0")
		for name, capacity := range map[string]proof.Bytes{"cached": 1 << 30, "read each time": 0} {
			b.Run(format+"/"+name, func(b *testing.B) {
				f := start(b, func(c *Config) { c.Limits.NetCache = capacity })
				must(f.Decide(b.Context(), request))
				b.SetBytes(int64(len(data)))
				for b.Loop() {
					must(f.Decide(b.Context(), request))
				}
			})
		}
	}
}
