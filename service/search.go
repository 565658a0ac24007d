package service

import (
	"context"
	"math"
	"strings"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
)

// netRequest is any request with one net.
type netRequest interface {
	GetNet() *pb.Net
	GetFile() *pb.NetFile
	GetRelabel() []*pb.RelabelRule
}

// searchRequest is a request that starts a search.
type searchRequest interface {
	GetBudget() *pb.Budget
	GetOmitCertificate() bool
	GetMaxResponseBytes() int64
}

// netSearchRequest is a request that starts a search on one net.
type netSearchRequest interface {
	netRequest
	searchRequest
}

// search is what every RPC that searches needs from its request.
type search struct {
	*call
	convert.Net
	ctx       context.Context
	net       *loadedNet
	allowance tableau.Budget
	packing   packing
	version   uint32 // the latest format of certificates that the client reads
}

// begin reads the parts that such requests share, but no net. A default time of zero means the server's.
func (c *call) begin(request searchRequest, defaultTime time.Duration) (s *search, err error) {
	s = &search{call: c}
	if s.packing, err = packingOf(request, c.server.config.Limits); err != nil {
		return nil, err
	}
	if s.version, err = c.readableVersion(request); err != nil {
		return nil, err
	}
	if s.ctx, s.allowance, err = c.budget(request.GetBudget(), defaultTime); err != nil {
		return nil, err
	}
	return s, nil
}

// prepare is begin, and then loads the net.
func (c *call) prepare(request netSearchRequest, defaultTime time.Duration) (*search, error) {
	s, err := c.begin(request, defaultTime)
	if err != nil {
		return nil, err
	}
	if s.net, err = c.load(s.ctx, sourceOf(request)); err != nil {
		return nil, err
	}
	s.Net = s.net.convert()
	return s, nil
}

// options gives the library its budget, apart from the time, which is the deadline of s.ctx.
func (s *search) options() tableau.Options {
	options := tableau.Options{Budget: s.allowance, ProgressOnly: true, MaxCertificateVersion: s.version}
	options.Budget.Memory = s.memory.within(s.allowance.Memory)
	if !s.lastMoment.IsZero() {
		options.Observer = event.ObserverFunc(s.noteProgress)
	}
	return options
}

func (s *search) noteProgress(e event.Event) {
	if progress, ok := e.(event.Progress); ok {
		s.progress.Store(new(progress.Statistics))
	}
}

// count adds a finished search to the metrics, and returns its statistics.
func (s *search) count(statistics event.Statistics) *pb.Statistics {
	s.server.metrics.searched(statistics)
	return s.statistics(statistics)
}

func (s *search) pair(left, right *pb.Resource) (pair tableau.Pair, err error) {
	if pair.Left, err = s.side("left", left); err == nil {
		pair.Right, err = s.side("right", right)
	}
	return pair, err
}

// side refuses an absent resource, or a request that forgot both would get a yes.
func (s *search) side(field string, resource *pb.Resource) (petri.Multiset, error) {
	if resource == nil {
		return nil, invalidf(field, `the request has no %s resource; the empty one is {} or {"text": "0"}`, field)
	}
	if terms, most := countTerms(resource.GetText()), s.maxTerms(); terms > most {
		return nil, overLimit(field, "the text has %d terms, and this server's limit for this net is %d; "+
			"write a count, as in 3*p", terms, most)
	}
	multiset, err := s.Multiset(resource)
	if err != nil {
		return nil, invalid(field, err)
	}
	return multiset, nil
}

// maxTerms bounds the parsing of a resource, which cannot be interrupted. It is more than enough to name
// every place. A server with no limit on memory has no limit here.
func (s *search) maxTerms() int {
	const spare, perPlace = 250_000, 2
	if s.memory.limit == 0 {
		return math.MaxInt
	}
	return spare + perPlace*len(s.net.Net().Places)
}

func countTerms(text string) int { return 1 + strings.Count(text, "+") + strings.Count(text, ",") }
