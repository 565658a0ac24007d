package service

import (
	"fmt"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/internal/wire"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/proof"
)

// questionRequest is a request of Check or Decide.
type questionRequest interface {
	GetLeft() *pb.Resource
	GetRight() *pb.Resource
	GetRelation() pb.Relation
	GetStrategy() pb.Strategy
	GetWeak() bool
}

func check(c *call, request *pb.CheckRequest) (reply, error) {
	s, err := c.prepare(request, 0)
	if err != nil {
		return nil, err
	}
	result, certificate, err := s.answer(request, request.Depth, request.GetEvents())
	if err != nil {
		return nil, err
	}
	return s.conclude(result, certificate, func(part *pb.Certificate, result *pb.Result) proto.Message {
		return &pb.CheckResponse{CertificatePart: part, Result: result}
	}), nil
}

// conclude returns the end of a stream: any parts of the certificate, and then the result.
func (s *search) conclude(
	result *pb.Result, certificate *proof.Certificate, response func(*pb.Certificate, *pb.Result) proto.Message,
) (messages reply) {
	parts, rest, warnings := s.packing.divide(certificate, result)
	result.Certificate, result.Warnings = rest, append(result.Warnings, warnings...)
	for _, part := range parts {
		messages = append(messages, response(part, nil))
	}
	return append(messages, response(nil, result))
}

func decide(c *call, request *pb.DecideRequest) (reply, error) {
	s, err := c.prepare(request, 0)
	if err != nil {
		return nil, err
	}
	result, certificate, err := s.answer(request, request.Depth, pb.Events_EVENTS_NONE)
	if err != nil {
		return nil, err
	}
	attached, warnings := s.packing.attach(certificate, result)
	result.Certificate, result.Warnings = attached, append(result.Warnings, warnings...)
	return reply{&pb.DecideResponse{Result: result}}, nil
}

// answer runs the search. The result fits in a message, and has no certificate yet.
func (s *search) answer(
	request questionRequest, depth *int64, events pb.Events,
) (*pb.Result, *proof.Certificate, error) {
	pair, err := s.pair(request.GetLeft(), request.GetRight())
	if err != nil {
		return nil, nil, err
	}
	question := tableau.Question{
		Left:     pair.Left,
		Right:    pair.Right,
		Relation: convert.Relations.OrDefault(request.GetRelation()),
		Depth:    convert.Optional[proof.Depth](depth),
		Strategy: convert.Strategies.OrDefault(request.GetStrategy()),
		Weak:     request.GetWeak(),
	}
	found, err := s.net.Check(s.ctx, question, s.streaming(events))
	if err != nil {
		return nil, nil, err
	}
	result := &pb.Result{
		Verdict:     convert.Verdicts.Message(found.Verdict),
		Relation:    convert.Relations.Message(question.Relation),
		Left:        s.Resource(pair.Left),
		Right:       s.Resource(pair.Right),
		Depth:       depth,
		Weak:        question.Weak,
		Reason:      convert.Reasons.Message(found.Reason),
		Explanation: s.Explanation(found.Explanation),
		Statistics:  s.count(found.Statistics),
		Warnings:    s.warnings,
	}
	if s.packing.room(result) < 0 && proto.Size(result.Left)+proto.Size(result.Right) > s.packing.maxBytes/2 {
		result.Left, result.Right = nil, nil
		result.Warnings = append(result.Warnings, s.packing.leftOut("the pair of resources")...)
	}
	result.Warnings = append(result.Warnings, s.packing.shorten(result.Explanation, result)...)
	return result, found.Certificate, nil
}

// streaming returns options under which the chosen events go to the outbox.
func (s *search) streaming(events pb.Events) tableau.Options {
	options := s.options()
	if events == pb.Events_EVENTS_NONE {
		return options
	}
	encoder := wire.NewEvents(s.net.Net(), s.packing.maxBytes, func(item []byte) { s.emit(item, s.packing.maxBytes) })
	options.ProgressOnly = events == pb.Events_EVENTS_PROGRESS
	if options.ProgressOnly {
		encoder.Observe(event.Progress{}) // tells the client at once that its search has begun
	}
	options.Observer = event.ObserverFunc(func(e event.Event) {
		s.noteProgress(e)
		encoder.Observe(e)
	})
	return options
}

// lateExplanation explains a result that the search had no part in.
func lateExplanation(statistics *pb.Statistics) *pb.Explanation {
	line := "The answer is unknown: the time ran out before the search could answer."
	if statistics.GetNeverStarted() {
		line = fmt.Sprintf("The answer is unknown: the search never started. It waited %v for a slot on a busy server.",
			statistics.GetQueued().AsDuration().Round(time.Millisecond))
	}
	return &pb.Explanation{Lines: []string{line}}
}

func lateResult(statistics *pb.Statistics) *pb.Result {
	return &pb.Result{
		Verdict:     pb.Verdict_VERDICT_UNKNOWN,
		Reason:      pb.Reason_REASON_TIME,
		Explanation: lateExplanation(statistics),
		Statistics:  statistics,
	}
}

func lateCheck(statistics *pb.Statistics) proto.Message {
	return &pb.CheckResponse{Result: lateResult(statistics)}
}

func lateDecide(statistics *pb.Statistics) proto.Message {
	return &pb.DecideResponse{Result: lateResult(statistics)}
}
