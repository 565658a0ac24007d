package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// progress is how far a search has got, for the status line and for an interruption.
type progress struct {
	started time.Time
	latest  atomic.Pointer[pb.Statistics]
}

func (s *session) progress() *progress { return &progress{started: s.started} }

func (p *progress) observe(events []*pb.Event) {
	for _, event := range events {
		if statistics := event.GetProgress(); statistics != nil {
			p.latest.Store(statistics)
		}
	}
}

func (p *progress) status() string {
	return "Searching for " + describeWork(p.latest.Load(), time.Since(p.started))
}

// statistics returns the latest counts, with the time until now.
func (p *progress) statistics() *pb.Statistics {
	statistics := new(pb.Statistics)
	proto.Merge(statistics, p.latest.Load())
	statistics.Elapsed = durationpb.New(time.Since(p.started))
	return statistics
}

func describeWork(statistics *pb.Statistics, elapsed time.Duration) string {
	if statistics.GetNodes() == 0 {
		return console.Seconds(elapsed)
	}
	return fmt.Sprintf("%s: %s, %s, %s", console.Seconds(elapsed), console.Count(statistics.GetNodes(), "node"),
		console.Count(statistics.GetLemmas(), "lemma"), console.Count(statistics.GetRefutations(), "refutation"))
}
