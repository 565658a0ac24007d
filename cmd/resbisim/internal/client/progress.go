package client

import (
	"fmt"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
)

// Progress is how far a search has got, for the status line and for an interruption.
type Progress struct {
	started time.Time
	latest  atomic.Pointer[pb.Statistics]
}

// Progress starts to follow a search.
func (s *Session) Progress() *Progress { return &Progress{started: s.Started} }

func (p *Progress) observe(events []*pb.Event) {
	for _, event := range events {
		if statistics := event.GetProgress(); statistics != nil {
			p.latest.Store(statistics)
		}
	}
}

func (p *Progress) status() string {
	return "Searching for " + describeWork(p.latest.Load(), time.Since(p.started))
}

// Statistics returns the latest counts, with the time until now.
func (p *Progress) Statistics() *pb.Statistics {
	statistics := new(pb.Statistics)
	proto.Merge(statistics, p.latest.Load())
	statistics.Elapsed = durationpb.New(time.Since(p.started))
	return statistics
}

func describeWork(statistics *pb.Statistics, elapsed time.Duration) string {
	if statistics.GetNodes() == 0 {
		return console.Seconds(elapsed)
	}
	return fmt.Sprintf("%s: %s, %s, %s", console.Seconds(elapsed), wording.Count(statistics.GetNodes(), "node"),
		wording.Count(statistics.GetLemmas(), "lemma"), wording.Count(statistics.GetRefutations(), "refutation"))
}
