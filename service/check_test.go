package service

import (
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func TestShopExampleShowsBothRules(t *testing.T) {
	got := must(collect(start(t).Check(t.Context(), parse[pb.CheckRequest](string(must(os.ReadFile("../examples/shop.json")))))))
	expands := slices.ContainsFunc(got.GetEvents(), func(e *pb.Event) bool { return e.GetExpand() != nil })
	reduces := slices.ContainsFunc(got.GetEvents(), func(e *pb.Event) bool { return e.GetReduce() != nil })
	if !expands || !reduces || got.GetResult().GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT {
		t.Errorf("EXPAND %t, REDUCE %t, verdict %v", expands, reduces, got.GetResult().GetVerdict())
	}
}

func TestDecide(t *testing.T) {
	f := start(t)
	const named = `"net": {"places": [{"id": "p1", "name": "coin"}, {"id": "p2", "name": "note"}], "initial": {"p1": 2},
		"transitions": [{"id": "a", "pre": {"p1": 1}}, {"id": "b", "pre": {"p2": 1}}]}`
	for _, c := range []struct {
		request, left string
		verdict       pb.Verdict
	}{
		{`{SHOP, "left": {"text": "ten"}, "right": {"tokens": {"five": 2}}}`, "ten", pb.Verdict_VERDICT_EQUIVALENT},
		{`{SHOP, "left": {"text": "ten", "tokens": {"ten": 1}}, "right": {"text": "five"}}`, "ten", pb.Verdict_VERDICT_NOT_EQUIVALENT},
		{`{SHOP, "left": {"text": "ten"}, "right": {}, "depth": 0}`, "ten", pb.Verdict_VERDICT_EQUIVALENT},
		{`{SHOP, "left": {"text": "ten"}, "right": {}, "relation": "RELATION_BISIMILARITY"}`, "ten", pb.Verdict_VERDICT_EQUIVALENT},
		{`{SHOP, "left": {"text": "ten"}, "right": {}, "relation": "RELATION_RESOURCE_SIMILARITY"}`, "ten", pb.Verdict_VERDICT_NOT_EQUIVALENT},
		{`{` + named + `, "left": {"tokens": {"coin": 1, "p1": 1}}, "right": {"text": "2 note"}}`, "2*coin", pb.Verdict_VERDICT_NOT_EQUIVALENT},
		{`{` + named + `, "left": {"text": "@initial"}, "right": {"text": "2 note"}, "relabel": [{"pattern": "a|b", "label": "c"}]}`,
			"2*coin", pb.Verdict_VERDICT_EQUIVALENT},
	} {
		request := parse[pb.DecideRequest](c.request)
		got := must(f.Decide(t.Context(), request)).GetResult()
		if got.GetVerdict() != c.verdict || got.GetLeft().GetText() != c.left || len(got.GetExplanation().GetLines()) == 0 {
			t.Errorf("%s: got %v", c.request, got)
		}
		verification := &pb.VerifyRequest{Source: &pb.VerifyRequest_File{File: request.GetFile()}, Proof: &pb.VerifyRequest_Certificate{Certificate: got.GetCertificate()}}
		if request.GetNet() != nil {
			verification.Source = &pb.VerifyRequest_Net{Net: request.GetNet()}
		}
		verified := must(f.Verify(t.Context(), verification))
		if len(verified.GetClaims()) != 1 || len(verified.GetRelabel()) != len(request.GetRelabel()) {
			t.Fatalf("%s: got %v", c.request, verified)
		}
		if claim := verified.GetClaims()[0]; claim.GetVerdict() != c.verdict || claim.GetRelation() != got.GetRelation() ||
			!proto.Equal(claim.GetLeft(), got.GetLeft()) || !proto.Equal(claim.GetRight(), got.GetRight()) || claim.GetText() == "" {
			t.Errorf("%s: the certificate proves %v", c.request, claim)
		}
	}
}

func TestNoComesWithItsAttack(t *testing.T) {
	got := must(start(t).Decide(t.Context(), parse[pb.DecideRequest](`{
		"file": {"text": "tr t : a p -> x\ntr u : a q -> y\ntr v : b x ->\ntr w : c y ->"},
		"left": {"text": "p"}, "right": {"text": "q"}, "omit_certificate": true}`))).GetResult()
	attack := got.GetExplanation().GetAttack()
	if len(attack) == 0 || attack[0].GetId() != 1 || !maps.Equal(attack[0].GetLeft(), map[string]int64{"p": 1}) || got.GetCertificate() != nil {
		t.Errorf("got %v", got)
	}
}

func TestEventsCanBeChosen(t *testing.T) {
	f := start(t)
	for events, want := range map[pb.Events][2]bool{
		pb.Events_EVENTS_PROGRESS: {false, true},
		pb.Events_EVENTS_NONE:     {false, false},
	} {
		request := endless(events)
		request.Budget = parse[pb.Budget](`{"time": "0.5s"}`)
		got := must(collect(f.Check(t.Context(), request)))
		steps := slices.ContainsFunc(got.GetEvents(), func(e *pb.Event) bool { return e.GetProgress() == nil })
		progress := slices.ContainsFunc(got.GetEvents(), func(e *pb.Event) bool { return e.GetProgress().GetNodes() > 0 })
		if [2]bool{steps, progress} != want || got.GetResult().GetReason() != pb.Reason_REASON_TIME {
			t.Errorf("%v: steps %t, progress %t, result %v", events, steps, progress, got.GetResult())
		}
	}
}

func TestEventsArriveLiveAndCancellingLeavesNothing(t *testing.T) {
	f := start(t)
	must(f.Decide(t.Context(), question(shop(), "0", "0"))) // the connection's goroutines are not the call's
	baseline := goleak.IgnoreCurrent()

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stream := must(f.Check(ctx, endless(pb.Events_EVENTS_ALL)))
	for events := 0; events < 20_000; {
		events += len(must(stream.Recv()).GetEvents())
	}
	if f.server.gate.Running() != 1 {
		t.Error("the search has ended")
	}
	cancel()
	_, err := collect(stream, nil)
	wantCode(t, err, codes.Canceled, "")
	f.awaitIdle(t)
	goleak.VerifyNone(t, baseline)
}

func TestCertificateOverTheDefaultMessageLimit(t *testing.T) {
	f := start(t)
	p := strings.Repeat("p", 500)
	file := ring(5000, p)
	request := watched(file, p+"0", p+"1")
	request.Events = pb.Events_EVENTS_NONE
	got := must(collect(f.Check(t.Context(), request)))
	certificate := got.GetCertificatePart()
	if size := proto.Size(certificate); size <= defaultResponseBytes {
		t.Fatalf("the parts have only %d bytes; the result is %v", size, got.GetResult().GetVerdict())
	}
	proto.Merge(certificate, got.GetResult().GetCertificate())
	verified := must(f.Verify(t.Context(), &pb.VerifyRequest{Source: &pb.VerifyRequest_File{File: file}, Proof: &pb.VerifyRequest_Certificate{Certificate: certificate}}))
	if verified.GetValidity() != pb.Validity_VALIDITY_VALID {
		t.Errorf("got %v", verified)
	}

	unary := question(file, p+"0", p+"1")
	small := must(f.Decide(t.Context(), unary)).GetResult()
	if small.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT || small.GetCertificate() != nil {
		t.Errorf("the verdict is %v, with a certificate of %d bytes", small.GetVerdict(), proto.Size(small.GetCertificate()))
	}
	wantWarning(t, small.GetWarnings(), "raise max_response_bytes")
	unary.MaxResponseBytes = math.MaxInt64
	if large := must(f.Decide(t.Context(), unary, grpc.MaxCallRecvMsgSize(math.MaxInt32))); !proto.Equal(large.GetResult().GetCertificate(), certificate) {
		t.Error("the parts do not add up to the certificate")
	}
}

func TestResourceTooLargeForAMessage(t *testing.T) {
	f := start(t)
	var text strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&text, "pl p%01000d (1)\n", i)
	}
	request := watched(textFile(text.String()), "@initial", "@initial")
	_, err := collect(f.Check(t.Context(), request))
	wantInvalid(t, err, "max_response_bytes", "ask for fewer events")

	request.Events = pb.Events_EVENTS_PROGRESS
	got := must(collect(f.Check(t.Context(), request))).GetResult()
	if got.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT {
		t.Errorf("the verdict is %v", got.GetVerdict())
	}
	wantWarning(t, got.GetWarnings(), "the pair of resources is left out")
	wantWarning(t, got.GetWarnings(), "the certificate, with a row of")

	request.Events, request.MaxResponseBytes = pb.Events_EVENTS_ALL, 32<<20
	whole := must(collect(f.Check(t.Context(), request, grpc.MaxCallRecvMsgSize(32<<20))))
	if len(whole.GetEvents()) == 0 || len(whole.GetCertificatePart().GetClaims()) != 1 || whole.GetResult().GetWarnings() != nil {
		t.Errorf("%d events, and the warnings %q", len(whole.GetEvents()), whole.GetResult().GetWarnings())
	}
}
