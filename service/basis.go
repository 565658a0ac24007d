package service

import (
	"fmt"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func basis(c *call, request *pb.BasisRequest) (reply, error) {
	s, err := c.prepare(request, surveyTime)
	if err != nil {
		return nil, err
	}
	s.warnIfDistinct(s.net)
	question := tableau.BasisQuestion{
		MaxSize: petri.Count(request.GetMaxSize()),
		Depth:   convert.Optional[proof.Depth](request.Depth),
		Weak:    request.GetWeak(),
		Short:   request.GetShortForm(),
		OnLaw:   s.emitLaw,
	}
	found, err := s.net.Basis(s.ctx, question, s.options())
	if err != nil {
		return nil, err
	}
	result := s.basisResult(found)
	parts, rest, warnings := s.packing.divide(found.Certificate, result)
	result.Certificate, result.Warnings = rest, append(result.Warnings, warnings...)
	messages := convert.Each(parts, func(part *pb.Certificate) proto.Message {
		return &pb.BasisResponse{CertificatePart: part}
	})
	return append(messages, &pb.BasisResponse{Result: result}), nil
}

func (s *search) emitLaw(law tableau.Pair) {
	item, err := proto.Marshal(&pb.BasisResponse{Laws: []*pb.Pair{s.Pair(law)}})
	if err != nil {
		s.abort(err)
	}
	s.emit(item, s.packing.maxBytes)
}

func (s *search) basisResult(found tableau.BasisResult) *pb.BasisResult {
	result := &pb.BasisResult{
		Completeness:          convert.Completenesses.Message(found.Completeness),
		Size:                  int64(found.Size),
		Classes:               int64(found.Classes),
		InfinitelyManyClasses: found.Infinite,
		Reason:                convert.Reasons.Message(found.Reason),
		Statistics:            s.count(found.Statistics),
		Warnings:              s.warnings,
	}
	result.Unknown = fitting(found.Unknown, s.Pair, s.packing.room(result))
	if len(result.Unknown) < len(found.Unknown) {
		result.Warnings = append(result.Warnings,
			fmt.Sprintf("only %d of the %d unknown pairs are listed", len(result.Unknown), len(found.Unknown)))
	}
	return result
}

func lateBasis(statistics *pb.Statistics) proto.Message {
	return &pb.BasisResponse{Result: &pb.BasisResult{
		Completeness: pb.Completeness_COMPLETENESS_CUT_SHORT,
		Reason:       pb.Reason_REASON_TIME,
		Statistics:   statistics,
	}}
}
