package main

import (
	"cmp"

	"google.golang.org/grpc"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// observer is given the events of a search, in order. An error ends the search.
type observer func([]*pb.Event) error

// search runs a Check call, with all events only if there is an observer. It returns the certificate
// apart from the result. An interrupted search gives the result "unknown", with the work so far.
func (s *session) search(request *pb.CheckRequest, observers []observer) (*pb.Result, *pb.Certificate, error) {
	if len(observers) > 0 {
		request.Events = pb.Events_EVENTS_ALL
	}
	work := progress{started: s.started}
	defer s.ShowStatus(work.status)()
	result, certificate, err := s.receiveCheck(request, append(observers, work.observe))
	if s.interrupted(err) {
		return interruptedResult(request, work.statistics()), nil, nil
	}
	return result, certificate, err
}

func (s *session) receiveCheck(request *pb.CheckRequest, observers []observer) (*pb.Result, *pb.Certificate, error) {
	stream, err := s.client.Check(s.ctx, request)
	if err != nil {
		return nil, nil, err
	}
	var certificate *pb.Certificate
	for {
		response, err := stream.Recv()
		if err != nil {
			return nil, nil, endedEarly(err)
		}
		for _, observe := range observers {
			if err := observe(response.GetEvents()); err != nil {
				return nil, nil, err
			}
		}
		certificate = appendPart(certificate, response.GetCertificatePart())
		if result := response.GetResult(); result != nil {
			certificate, result.Certificate = appendPart(certificate, result.Certificate), nil
			awaitEnd(stream)
			return result, certificate, nil
		}
	}
}

// awaitEnd lets a call finish after its result, or the server would log it as cancelled.
func awaitEnd[R any](stream grpc.ServerStreamingClient[R]) { _, _ = stream.Recv() }

func interruptedResult(request *pb.CheckRequest, statistics *pb.Statistics) *pb.Result {
	return &pb.Result{
		Verdict:     pb.Verdict_VERDICT_UNKNOWN,
		Relation:    cmp.Or(request.GetRelation(), pb.Relation_RELATION_RESOURCE_BISIMILARITY),
		Depth:       request.Depth,
		Reason:      pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{"The answer is unknown: the search was interrupted."}},
		Statistics:  statistics,
	}
}
