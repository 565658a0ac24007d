package client

import (
	"cmp"
	"math"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
)

const (
	// UnattendedTime is the default wherever waiting may never pay: for an undecidable relation, and
	// for each question of a batch.
	UnattendedTime = 10 * time.Second
	// AnySize is the max_response_bytes that keeps the server from leaving anything out.
	AnySize = math.MaxInt32
)

// BudgetFlags limit the work of one call. A zero leaves the choice to the server.
type BudgetFlags struct {
	timeout       time.Duration
	nodes, Memory int64
}

// Declare adds all the flags. The default time is only text for the help.
func (f *BudgetFlags) Declare(command *cobra.Command, defaultTime string) {
	f.DeclareTimeAndMemory(command, defaultTime)
	cli.ParsedFlag(command, "max-nodes", "give up after `N` tableau nodes", words.Count, func(n int64) { f.nodes = n })
	cli.FlagSection(command, "Budget", "max-nodes")
}

// DeclareTimeAndMemory leaves out --max-nodes, for a command that builds no tableau.
func (f *BudgetFlags) DeclareTimeAndMemory(command *cobra.Command, defaultTime string) {
	cli.ParsedFlag(command, "timeout", "give up after this `time`; 0 means never (default "+defaultTime+")",
		words.Timeout, func(d time.Duration) { f.timeout = d })
	command.Flags().Var(cli.ByteSize[int64]{Bytes: &f.Memory}, "max-memory",
		"give up at this much memory (default 4GiB, or the server's)")
	cli.FlagSection(command, "Budget", "timeout", "max-memory")
	cli.CompleteFlag(command, "max-memory")
	command.PreRun = func(*cobra.Command, []string) { LimitHeap(1, f.Memory, 0) }
}

// Message returns the budget of a request. A default time of 0 leaves the choice to the server.
func (f *BudgetFlags) Message(defaultTime time.Duration) *pb.Budget {
	budget := &pb.Budget{Nodes: f.nodes, MemoryBytes: f.Memory}
	if limit := cmp.Or(f.timeout, defaultTime); limit > 0 {
		budget.Time = durationpb.New(limit)
	}
	return budget
}

// DefaultTime lets a decidable question run to its answer, and makes any other end by itself.
func DefaultTime(relation pb.Relation, depth *int64) time.Duration {
	if depth != nil || relation == pb.Relation_RELATION_UNSPECIFIED ||
		relation == pb.Relation_RELATION_RESOURCE_BISIMILARITY {
		return 0
	}
	return UnattendedTime
}

// stops says, for each reason, what happened and which flag would allow more.
var stops = map[pb.Reason]struct{ cause, flag string }{
	pb.Reason_REASON_TIME:      {"the time ran out", "--timeout"},
	pb.Reason_REASON_NODES:     {"the node budget ran out", "--max-nodes"},
	pb.Reason_REASON_MEMORY:    {"the memory budget ran out", "--max-memory"},
	pb.Reason_REASON_CANCELLED: {"it was interrupted", ""},
	pb.Reason_REASON_OVERFLOW:  {"a count outgrew 63 bits", ""},
}

// StopCause says what ended some work, as a clause.
func StopCause(reason pb.Reason) string { return cmp.Or(stops[reason].cause, "the work stopped") }

// NoteStop tells how far unfinished work got, and how to get further.
func (s *Session) NoteStop(reason pb.Reason, statistics *pb.Statistics) {
	if statistics != nil {
		s.Notef("Stopped after %s.", describeWork(statistics, statistics.GetElapsed().AsDuration()))
	}
	if flag := stops[reason].flag; flag != "" {
		s.Notef("To allow more, raise %s.", flag)
	}
}
