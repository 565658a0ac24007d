package client

import (
	"cmp"
	"context"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
)

// Observer is given the events of a search, in order. An error ends the search.
type Observer func([]*pb.Event) error

// Search is a call that streams events, and then returns a result with its whole certificate.
type Search func(context.Context, pb.TableauServiceClient, pb.Events, Observer) (*pb.Result, error)

// Checking is the search of a Check call.
func Checking(request *pb.CheckRequest) Search {
	return func(ctx context.Context, to pb.TableauServiceClient, events pb.Events, see Observer) (*pb.Result, error) {
		request.Events = events
		return gather(ctx, to.Check, request, see)
	}
}

// Comparing is the search of a Compare call.
func Comparing(request *pb.CompareRequest) Search {
	return func(ctx context.Context, to pb.TableauServiceClient, events pb.Events, see Observer) (*pb.Result, error) {
		request.Events = events
		return gather(ctx, to.Compare, request, see)
	}
}

// gather reads a stream to its result. The observer may be nil.
func gather[Q, R any, P interface {
	*R
	GetEvents() []*pb.Event
	GetCertificatePart() *pb.Certificate
	GetResult() *pb.Result
}](ctx context.Context, call streamingCall[Q, R], request Q, observe Observer) (result *pb.Result, _ error) {
	var parts *pb.Certificate
	err := receive(ctx, call, request, func(message *R) (last bool, err error) {
		response := P(message)
		if observe != nil {
			err = observe(response.GetEvents())
		}
		parts, result = apicert.Merge(parts, response.GetCertificatePart()), response.GetResult()
		return result != nil, err
	})
	if err != nil {
		return nil, err
	}
	result.Certificate = apicert.Merge(parts, result.GetCertificate())
	return result, nil
}

// Search runs a search under a status line, with all events only if there is an observer. An interrupted
// one gives the result "unknown" to the question that was asked, with the work so far.
func (s *Session) Search(search Search, asked *pb.Result, observers []Observer) (*pb.Result, error) {
	events := pb.Events_EVENTS_PROGRESS
	if len(observers) > 0 {
		events = pb.Events_EVENTS_ALL
	}
	work := s.Progress()
	defer s.ShowStatus(work.status)()
	result, err := search(s.Ctx, s.Client, events, func(events []*pb.Event) error {
		work.observe(events)
		for _, observe := range observers {
			if err := observe(events); err != nil {
				return err
			}
		}
		return nil
	})
	if s.Interrupted(err) {
		return InterruptedResult(asked, work.Statistics()), nil
	}
	return result, err
}

// InterruptedResult stands in for the result that a server never sent. Of asked it takes the fields that
// repeat the question.
func InterruptedResult(asked *pb.Result, statistics *pb.Statistics) *pb.Result {
	return &pb.Result{
		Verdict:     pb.Verdict_VERDICT_UNKNOWN,
		Relation:    cmp.Or(asked.GetRelation(), pb.Relation_RELATION_RESOURCE_BISIMILARITY),
		Depth:       asked.Depth,
		Weak:        asked.GetWeak(),
		Finish:      asked.GetFinish(),
		Reason:      pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{"The answer is unknown: the search was interrupted."}},
		Statistics:  statistics,
	}
}
