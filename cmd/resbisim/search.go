package main

import (
	"cmp"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// observer is given the events of a search, in order. An error ends the search.
type observer func([]*pb.Event) error

// search runs a Check call, with all events only if there is an observer. It returns the certificate
// apart from the result. An interrupted search gives the result "unknown", with the work so far.
func (s *session) search(request *pb.CheckRequest, observers []observer) (result *pb.Result, certificate *pb.Certificate, err error) {
	if len(observers) > 0 {
		request.Events = pb.Events_EVENTS_ALL
	}
	work := s.progress()
	defer s.ShowStatus(work.status)()
	err = receive(s, s.client.Check, request, func(response *pb.CheckResponse) (bool, error) {
		work.observe(response.GetEvents())
		for _, observe := range observers {
			if err := observe(response.GetEvents()); err != nil {
				return false, err
			}
		}
		certificate, result = appendPart(certificate, response.GetCertificatePart()), response.GetResult()
		return result != nil, nil
	})
	if s.interrupted(err) {
		return interruptedResult(request.GetRelation(), request.Depth, work.statistics()), nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	certificate, result.Certificate = appendPart(certificate, result.GetCertificate()), nil
	return result, certificate, nil
}

func interruptedResult(relation pb.Relation, depth *int64, statistics *pb.Statistics) *pb.Result {
	return &pb.Result{
		Verdict:     pb.Verdict_VERDICT_UNKNOWN,
		Relation:    cmp.Or(relation, pb.Relation_RELATION_RESOURCE_BISIMILARITY),
		Depth:       depth,
		Reason:      pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{"The answer is unknown: the search was interrupted."}},
		Statistics:  statistics,
	}
}
