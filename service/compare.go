package service

import (
	"errors"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
)

func compare(c *call, request *pb.CompareRequest) (reply, error) {
	s, err := c.begin(request, 0)
	if err != nil {
		return nil, err
	}
	sources := []netSource{
		sideOf("first", request.GetFirstNet(), request.GetFirstFile()),
		sideOf("second", request.GetSecondNet(), request.GetSecondFile()),
	}
	for i := range sources {
		sources[i].rules, sources[i].weak = convert.Rules(request.GetRelabel()), request.GetWeak()
	}
	nets, err := c.loadAll(s.ctx, sources...)
	if err != nil {
		return nil, err
	}
	s.net = nets[0]
	question := tableau.CompareQuestion{Weak: request.GetWeak(), Finish: request.GetFinish()}
	found, err := s.net.Compare(s.ctx, nets[1].Prepared, question, s.streaming(request.GetEvents()))
	if err != nil {
		return nil, blameSide(err, sources)
	}
	response := func(part *pb.Certificate, result *pb.Result) proto.Message {
		return &pb.CompareResponse{CertificatePart: part, Result: result}
	}
	return s.conclude(s.compared(question, found), found.Certificate, response), nil
}

// blameSide names the file, if the library's error is about one of the nets.
func blameSide(err error, sources []netSource) error {
	input, isInput := errors.AsType[*tableau.InputError](err)
	for _, source := range sources {
		if isInput && input.Field == source.role {
			return source.blame(invalid(source.field(), input.Err))
		}
	}
	return err
}

// compared returns a result that fits in a message, and has no certificate yet.
func (s *search) compared(question tableau.CompareQuestion, found tableau.CompareResult) *pb.Result {
	nets := convert.TwoNets{found.First, found.Second}
	result := &pb.Result{
		Verdict:      convert.Verdicts.Message(found.Verdict),
		Relation:     pb.Relation_RELATION_BISIMILARITY,
		Weak:         question.Weak,
		Finish:       question.Finish,
		Reason:       convert.Reasons.Message(found.Reason),
		Explanation:  nets.Explanation(found.Explanation),
		Matches:      convert.Each(found.Matches, nets.Match),
		EveryMarking: found.EveryMarking,
		Statistics:   s.count(found.Statistics),
		Warnings:     s.warnings,
	}
	if len(result.Matches) > 0 && s.packing.room(result) < 0 {
		result.Matches = nil
		result.Warnings = append(result.Warnings, s.packing.leftOut("the list of matches")...)
	}
	result.Warnings = append(result.Warnings, s.packing.shorten(result.Explanation, result)...)
	return result
}

func lateCompare(statistics *pb.Statistics) proto.Message {
	return &pb.CompareResponse{Result: lateResult(statistics)}
}
