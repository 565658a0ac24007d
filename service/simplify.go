package service

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
)

func simplify(c *call, request *pb.SimplifyRequest) (reply, error) {
	s, err := c.prepare(request, surveyTime)
	if err != nil {
		return nil, err
	}
	keep, err := s.Places(request.GetKeep())
	if err != nil {
		return nil, invalid("keep", err)
	}
	question := tableau.SimplifyQuestion{
		MaxSize: petri.Count(request.GetMaxSize()),
		Weak:    request.GetWeak(),
		Keep:    &keep,
	}
	found, err := s.net.Simplify(s.ctx, question, s.options())
	if err != nil {
		return nil, err
	}
	net, err := c.netMessage(sourceOf(request).field(), found.Net)
	if err != nil {
		return nil, err
	}
	response := &pb.SimplifyResponse{
		Net:          net,
		Replacements: convert.Each(found.Replacements, s.Replacement),
		Completeness: convert.Completenesses.Message(found.Completeness),
		Size:         int64(found.Size),
		Reason:       convert.Reasons.Message(found.Reason),
		Statistics:   s.count(found.Statistics),
		Warnings:     s.warnings,
	}
	if room := s.packing.room(response); room < 0 {
		return nil, invalidf("max_response_bytes", "the simplified net needs %d bytes, and the client accepts %d",
			s.packing.maxBytes-room, s.packing.maxBytes)
	}
	attached, warnings := s.packing.attach(found.Certificate, response)
	response.Certificate, response.Warnings = attached, append(response.Warnings, warnings...)
	return reply{response}, nil
}
