package convert

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Each converts the elements of a list.
func Each[A, B any](list []A, convert func(A) B) []B {
	if len(list) == 0 {
		return nil
	}
	converted := make([]B, len(list))
	for i, element := range list {
		converted[i] = convert(element)
	}
	return converted
}

// Optional converts a number that may be unset.
func Optional[B, A ~int64](number *A) *B {
	if number == nil {
		return nil
	}
	return new(B(*number))
}

func counts[B, A ~int64](tokens map[string]A) map[string]B {
	if len(tokens) == 0 {
		return nil
	}
	converted := make(map[string]B, len(tokens))
	for id, count := range tokens {
		converted[id] = B(count)
	}
	return converted
}

// FieldSize returns the bytes that a message takes as a field of another.
func FieldSize(m proto.Message) int { return 1 + protowire.SizeBytes(proto.Size(m)) }

// Rules reads relabel rules.
func Rules(rules []*pb.RelabelRule) []petri.RelabelRule {
	return Each(rules, func(r *pb.RelabelRule) petri.RelabelRule {
		return petri.RelabelRule{Pattern: r.GetPattern(), Label: r.GetLabel()}
	})
}

// RuleMessages writes relabel rules.
func RuleMessages(rules []petri.RelabelRule) []*pb.RelabelRule {
	return Each(rules, func(r petri.RelabelRule) *pb.RelabelRule {
		return &pb.RelabelRule{Pattern: r.Pattern, Label: r.Label}
	})
}

// Statistics writes a search's counts.
func Statistics(s event.Statistics) *pb.Statistics {
	return &pb.Statistics{
		Nodes:       s.Nodes,
		Expansions:  s.Expansions,
		Reductions:  s.Reductions,
		Lemmas:      s.Lemmas,
		Refutations: s.Refutations,
		Restarts:    s.Restarts,
		MemoryBytes: int64(s.Memory),
		Elapsed:     durationpb.New(s.Elapsed),
	}
}
