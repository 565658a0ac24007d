package service

import (
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
)

func level(c *call, request *pb.LevelRequest) (reply, error) {
	s, err := c.prepare(request, 0)
	if err != nil {
		return nil, err
	}
	pair, err := s.pair(request.GetLeft(), request.GetRight())
	if err != nil {
		return nil, err
	}
	question := tableau.LevelQuestion{
		Left:     pair.Left,
		Right:    pair.Right,
		Relation: convert.Relations.OrDefault(request.GetRelation()),
	}
	found, err := s.net.Level(s.ctx, question, s.options())
	if err != nil {
		return nil, err
	}
	response := &pb.LevelResponse{
		Kind:        convert.LevelKinds.Message(found.Kind),
		AtMost:      convert.Optional[int64](found.AtMost),
		Reason:      convert.Reasons.Message(found.Reason),
		Explanation: s.Explanation(found.Explanation),
		Statistics:  s.count(found.Statistics),
		Warnings:    s.warnings,
	}
	if found.Kind != tableau.LevelInfinite {
		response.AtLeast = new(int64(found.AtLeast))
	}
	response.Warnings = append(response.Warnings, s.packing.shorten(response.Explanation, response)...)
	attached, warnings := s.packing.attach(found.Certificate, response)
	response.Certificate, response.Warnings = attached, append(response.Warnings, warnings...)
	return reply{response}, nil
}

func lateLevel(statistics *pb.Statistics) proto.Message {
	return &pb.LevelResponse{
		Kind:        pb.LevelKind_LEVEL_KIND_BOUNDS,
		AtLeast:     new(int64(0)), // every pair is equivalent to depth 0
		Reason:      pb.Reason_REASON_TIME,
		Explanation: lateExplanation(statistics),
		Statistics:  statistics,
	}
}
