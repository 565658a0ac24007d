package client

import (
	"cmp"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
)

// Observer is given the events of a search, in order. An error ends the search.
type Observer func([]*pb.Event) error

// Search runs a Check call, with all events only if there is an observer. It returns the certificate
// apart from the result. An interrupted search gives the result "unknown", with the work so far.
func (s *Session) Search(
	request *pb.CheckRequest, observers []Observer,
) (result *pb.Result, certificate *pb.Certificate, err error) {
	if len(observers) > 0 {
		request.Events = pb.Events_EVENTS_ALL
	}
	work := s.Progress()
	defer s.ShowStatus(work.status)()
	err = Receive(s, s.Client.Check, request, func(response *pb.CheckResponse) (bool, error) {
		work.observe(response.GetEvents())
		for _, observe := range observers {
			if err := observe(response.GetEvents()); err != nil {
				return false, err
			}
		}
		certificate, result = apicert.Merge(certificate, response.GetCertificatePart()), response.GetResult()
		return result != nil, nil
	})
	if s.Interrupted(err) {
		return InterruptedResult(request.GetRelation(), request.Depth, work.Statistics()), nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	certificate, result.Certificate = apicert.Merge(certificate, result.GetCertificate()), nil
	return result, certificate, nil
}

// InterruptedResult stands in for the result that a server never sent.
func InterruptedResult(relation pb.Relation, depth *int64, statistics *pb.Statistics) *pb.Result {
	return &pb.Result{
		Verdict:     pb.Verdict_VERDICT_UNKNOWN,
		Relation:    cmp.Or(relation, pb.Relation_RELATION_RESOURCE_BISIMILARITY),
		Depth:       depth,
		Reason:      pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{"The answer is unknown: the search was interrupted."}},
		Statistics:  statistics,
	}
}
