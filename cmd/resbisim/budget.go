package main

import (
	"cmp"
	"math"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

const (
	// unattendedTime is the default wherever waiting may never pay: for an undecidable relation, and
	// for each question of a batch.
	unattendedTime = 10 * time.Second
	// anySize, as max_response_bytes, keeps the server from leaving anything out.
	anySize = math.MaxInt32
)

// budgetFlags limit the work of one call. A zero leaves the choice to the server.
type budgetFlags struct {
	timeout       time.Duration
	nodes, memory int64
}

func (f *budgetFlags) declare(command *cobra.Command, defaultTime string) {
	f.declareTimeAndMemory(command, defaultTime)
	parsedFlag(command, "max-nodes", "give up after `N` tableau nodes", words.Count, func(n int64) { f.nodes = n })
	flagSection(command, "Budget", "max-nodes")
}

func (f *budgetFlags) declareTimeAndMemory(command *cobra.Command, defaultTime string) {
	parsedFlag(command, "timeout", "give up after this `time`; 0 means never (default "+defaultTime+")",
		words.Timeout, func(d time.Duration) { f.timeout = d })
	command.Flags().Var(byteSize[int64]{&f.memory}, "max-memory", "give up at this much memory (default 4GiB, or the server's)")
	flagSection(command, "Budget", "timeout", "max-memory")
	completeFlag(command, "max-memory")
	command.PreRun = func(*cobra.Command, []string) { limitHeap(1, f.memory) }
}

func (f *budgetFlags) message(defaultTime time.Duration) *pb.Budget {
	budget := &pb.Budget{Nodes: f.nodes, MemoryBytes: f.memory}
	if limit := cmp.Or(f.timeout, defaultTime); limit > 0 {
		budget.Time = durationpb.New(limit)
	}
	return budget
}

// defaultTime lets a decidable question run to its answer, and makes any other end by itself.
func defaultTime(relation pb.Relation, depth *int64) time.Duration {
	if depth != nil || relation == pb.Relation_RELATION_UNSPECIFIED || relation == pb.Relation_RELATION_RESOURCE_BISIMILARITY {
		return 0
	}
	return unattendedTime
}

// stops says, for each reason, what happened and which flag would allow more.
var stops = map[pb.Reason]struct{ cause, flag string }{
	pb.Reason_REASON_TIME:      {"the time ran out", "--timeout"},
	pb.Reason_REASON_NODES:     {"the node budget ran out", "--max-nodes"},
	pb.Reason_REASON_MEMORY:    {"the memory budget ran out", "--max-memory"},
	pb.Reason_REASON_CANCELLED: {"it was interrupted", ""},
	pb.Reason_REASON_OVERFLOW:  {"a count outgrew 63 bits", ""},
}

func stopCause(reason pb.Reason) string { return cmp.Or(stops[reason].cause, "the work stopped") }

// noteStop tells how far unfinished work got, and how to get further.
func (s *session) noteStop(reason pb.Reason, statistics *pb.Statistics) {
	if statistics != nil {
		s.Notef("Stopped after %s.", describeWork(statistics, statistics.GetElapsed().AsDuration()))
	}
	if flag := stops[reason].flag; flag != "" {
		s.Notef("To allow more, raise %s.", flag)
	}
}
