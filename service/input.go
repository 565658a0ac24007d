package service

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
)

// netRequest is any request.
type netRequest interface {
	GetNet() *pb.Net
	GetFile() *pb.NetFile
	GetRelabel() []*pb.RelabelRule
}

// searchRequest is a request that starts a search.
type searchRequest interface {
	netRequest
	GetBudget() *pb.Budget
	GetOmitCertificate() bool
	GetMaxResponseBytes() int64
}

// search is what every RPC that searches needs from its request.
type search struct {
	*call
	convert.Net
	ctx        context.Context
	net        *petri.Net // as it was given: the library applies the rules, and records them
	relabelled *petri.Net
	rules      []petri.RelabelRule
	allowance  tableau.Budget
	packing    packing
}

// prepare reads the parts that such requests share. A default time of zero means the server's.
func (c *call) prepare(request searchRequest, defaultTime time.Duration) (s *search, err error) {
	s = &search{call: c, rules: convert.Rules(request.GetRelabel())}
	if s.packing, err = packingOf(request); err != nil {
		return nil, err
	}
	if s.ctx, s.allowance, err = c.budget(request.GetBudget(), defaultTime); err != nil {
		return nil, err
	}
	if s.net, _, err = c.load(s.ctx, request); err != nil {
		return nil, err
	}
	if s.relabelled, err = c.relabel(s.net, s.rules); err != nil {
		return nil, invalid("relabel", err)
	}
	s.Net = convert.For(s.net)
	return s, nil
}

// options gives the library what is left of the budget.
func (s *search) options() tableau.Options {
	options := tableau.Options{Budget: s.allowance, Relabel: s.rules, ProgressOnly: true}
	if deadline, ok := s.ctx.Deadline(); ok {
		options.Budget.Time = max(time.Until(deadline), 1)
	}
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
	return convert.Statistics(statistics)
}

func (s *search) pair(left, right *pb.Resource) (pair tableau.Pair, err error) {
	if pair.Left, err = s.Multiset(left); err != nil {
		return pair, invalid("left", err)
	}
	if pair.Right, err = s.Multiset(right); err != nil {
		return pair, invalid("right", err)
	}
	return pair, nil
}

// load reads a request's net.
func (c *call) load(ctx context.Context, request netRequest) (*petri.Net, netfile.Format, error) {
	switch {
	case request.GetFile() != nil:
		return c.loadFile(ctx, request.GetFile())
	case request.GetNet() != nil:
		net, err := loadMessage(request.GetNet(), c.server.config.Limits)
		return net, "", err
	default:
		return nil, "", invalidf("net", "the request has no net; give net or file")
	}
}

func loadMessage(message *pb.Net, limits Limits) (*petri.Net, error) {
	if places := len(message.GetPlaces()); places > orUnlimited(limits.MaxPlaces) {
		return nil, invalidf("net.places", "the net has %d places, and this server's limit is %d", places, limits.MaxPlaces)
	}
	if transitions := len(message.GetTransitions()); transitions > orUnlimited(limits.MaxTransitions) {
		return nil, invalidf("net.transitions", "the net has %d transitions, and this server's limit is %d", transitions, limits.MaxTransitions)
	}
	net, err := netfile.FromMessage(message)
	if fault, ok := errors.AsType[*netfile.FieldError](err); ok {
		return nil, invalid("net."+fault.Field, fault.Err)
	} else if err != nil {
		return nil, invalid("net", err)
	}
	return net, nil
}

func (c *call) loadFile(ctx context.Context, file *pb.NetFile) (*petri.Net, netfile.Format, error) {
	limits := c.server.config.Limits
	options := netfile.Options{
		Net:            file.GetNet(),
		IgnoreTime:     file.GetIgnoreTime(),
		MaxBytes:       orUnlimited(limits.MaxRequestBytes),
		MaxPlaces:      orUnlimited(limits.MaxPlaces),
		MaxTransitions: orUnlimited(limits.MaxTransitions),
	}
	data := file.GetData()
	if file.GetText() != "" {
		data, options.Decoded = []byte(file.GetText()), true
	}
	read, err := netfile.Read(ctx, data, options)
	if err != nil {
		if ctx.Err() != nil {
			return nil, "", ctx.Err()
		}
		return nil, "", invalid("file", fmt.Errorf("%s%w", prefix(file.GetName()), err))
	}
	for _, warning := range read.Warnings {
		c.warn("%s%s", prefix(file.GetName()), warning)
	}
	return read.Net, read.Format, nil
}

// prefix puts a file's name in front of a message, quoted if it could upset a terminal or a log.
func prefix(name string) string {
	if name == "" {
		return ""
	}
	if quoted := fmt.Sprintf("%.200q", name); strings.ReplaceAll(quoted, `\\`, `\`) != `"`+name+`"` {
		name = quoted
	}
	return name + ": "
}
