package service

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/prometheus/client_golang/prometheus/testutil"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func (f fixture) netsRead() int { return int(testutil.ToFloat64(f.server.metrics.netsRead)) }

func TestAFileIsReadOnceForManyQuestions(t *testing.T) {
	f, file := start(t, asServed), ring(2000, "p")
	var questions sync.WaitGroup
	for i := range 20 {
		questions.Go(func() {
			if _, err := f.Decide(t.Context(), question(file, "p1"+strings.Repeat(" ", i), "2*p1")); err != nil {
				t.Error(err)
			}
		})
	}
	questions.Wait()
	must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, OmitNet: true}))
	if reads := f.netsRead(); reads != 1 {
		t.Errorf("it was read %d times", reads)
	}
}

// Neighbouring requests differ in one thing that the net or its warnings depend on.
func TestNoAnswerDependsOnTheCache(t *testing.T) {
	const (
		timed = `"tr t : a [1,2] p ->\ntr u : b q ->"`
		two   = `"<pnml><net id='m'><place id='p'/><place id='q'/></net><net id='n'><place id='p'/></net></pnml>"`
		latin = `<?xml version='1.0' encoding='Shift_JIS'?><net><place id='p'/><place id='q'/><place id='é'/></net>`
	)
	requests := []string{
		`"file": {"text": ` + timed + `, "ignore_time": true, "name": "one.net"}`,
		`"file": {"text": ` + timed + `, "ignore_time": true, "name": "other.net"}`,
		`"file": {"text": ` + timed + `}`,
		`"file": {"text": ` + timed + `, "ignore_time": true}, "relabel": [{"pattern": "a", "label": "b"}]`,
		`"file": {"text": ` + timed + `, "ignore_time": true}, "relabel": [{"pattern": "a", "label": "tau"}]`,
		`"file": {"text": ` + timed + `, "ignore_time": true}, "relabel": [{"pattern": "at", "label": "au"}]`,
		`"file": {"text": ` + two + `}`,
		`"file": {"text": ` + two + `, "net": "n"}`,
		`"file": {"text": "` + latin + `"}`,
		`"file": ` + protojson.Format(&pb.NetFile{Content: &pb.NetFile_Data{Data: []byte(latin)}}),
		`"file": {"text": ""}`,
		`"file": {}`,
	}
	answer := func(f fixture, request string) proto.Message {
		right := "q"
		if strings.Contains(request, "Shift_JIS") || strings.Contains(request, "data") {
			right = "é"
		}
		response, err := f.Decide(t.Context(),
			parse[pb.DecideRequest](`{"left": {"text": "p"}, "right": {"text": "`+right+`"}, `+request+`}`))
		if err != nil {
			return status.Convert(err).Proto()
		}
		response.Result.Statistics.Elapsed = nil
		return response
	}
	none := start(t, func(c *Config) { c.Limits.NetCache = 0 })
	small := start(t, func(c *Config) { c.Limits.NetCache = 15_000 })
	for _, f := range []fixture{start(t), small} {
		for _, request := range slices.Concat(requests, requests) {
			if got, want := answer(f, request), answer(none, request); !proto.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", request, got, want)
			}
		}
	}
	if size := small.server.nets.Size(); size == 0 || size > 15_000 {
		t.Errorf("the small cache holds %d bytes", size)
	}
}

func TestANetMayHavePositions(t *testing.T) {
	request := parse[pb.ReadNetRequest](`{"net": {"places": [{"id": "p", "position": {"x": 1.5, "y": -2}}]}}`)
	if got := must(start(t).ReadNet(t.Context(), request)).GetNet(); !proto.Equal(got, request.GetNet()) {
		t.Errorf("got %v", got)
	}
}
