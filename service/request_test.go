package service

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/wire"
)

func TestBadRequestsNameTheirField(t *testing.T) {
	f := start(t)
	for _, c := range []struct{ request, field, words string }{
		{`{}`, "net", "give net or file"},
		{`{"file": {"text": ""}}`, "file", "empty"},
		{`{"file": {"name": "shop.pnml"}}`, "file", "never opens"},
		{`{SHOP}`, "left", "no left resource"},
		{`{SHOP, "left": {}}`, "right", "no right resource"},
		{`{"file": {"name": "a.net", "text": "pl p (1)\npl q (-1)"}}`, "file", "a.net: line 2"},
		{`{"file": {"name": "\u001b[2J", "text": ""}}`, "file", `"\x1b[2J": `},
		{`{"net": {"transitions": [{"id": "t", "pre": {"p": 1}}]}}`, "net.transitions[0].pre", `"p"`},
		{`{SHOP, "left": {"text": "tne"}}`, "left", `the nearest is "ten"`},
		{`{SHOP, "left": {}, "right": {"tokens": {"fiv": 1}}}`, "right", `the nearest is "five"`},
		{`{SHOP, "left": {}, "right": {"tokens": {"five": -1}}}`, "right", "between 0 and 10^15"},
		{`{SHOP, "left": {}, "right": {"tokens": {"five": 1000000000000001}}}`, "right", "between 0 and 10^15"},
		{`{SHOP, "left": {"text": "ten", "tokens": {"five": 1}}}`, "left", "only one"},
		{`{SHOP, "relabel": [{"pattern": "(", "label": "x"}]}`, "relabel", "missing closing"},
		{`{SHOP, "relation": 9}`, "relation", "no value 9"},
		{`{SHOP, "budget": {"time": "-1s"}}`, "budget.time", "negative"},
		{`{SHOP, "budget": {"nodes": -1}}`, "budget.nodes", "negative"},
		{`{SHOP, "budget": {"memory_bytes": -1}}`, "budget.memory_bytes", "negative"},
		{`{SHOP, "max_response_bytes": 10}`, "max_response_bytes", "least allowed"},
		{`{SHOP, "left": {}, "right": {}, "depth": -1}`, "depth", ""},
		{`{SHOP, "left": {}, "right": {}, "depth": 1, "strategy": "STRATEGY_PAPER"}`, "strategy", ""},
	} {
		t.Run(c.request, func(t *testing.T) {
			_, err := f.Decide(t.Context(), parse[pb.DecideRequest](c.request))
			wantInvalid(t, err, c.field, c.words)
			_, err = collect(f.Check(t.Context(), parse[pb.CheckRequest](c.request)))
			wantInvalid(t, err, c.field, c.words)
		})
	}
}

func TestUnknownFieldOfARequestIsRefused(t *testing.T) {
	request := question(shop(), "ten", "ten")
	request.ProtoReflect().SetUnknown([]byte{0xf8, 0x01, 1})
	_, err := start(t).Decide(t.Context(), request)
	wantInvalid(t, err, "request", "no field number 31")
}

func TestTextThatIsNotUTF8IsRefused(t *testing.T) {
	request := wire.Message[pb.ReadNetResponse]([]byte{0x12, 3, 0x0a, 1, 0xff}) // file.text
	err := start(t).conn.Invoke(t.Context(), pb.TableauService_ReadNet_FullMethodName, request, new(pb.ReadNetResponse))
	wantInvalid(t, err, "request", "UTF-8")
}

func TestErrorThatQuotesALongInputFitsInAHeader(t *testing.T) {
	f := start(t)
	client := pb.NewTableauServiceClient(dial(t, f.address, grpc.WithMaxHeaderListSize(8<<10)))
	request := question(shop(), "0", "0")
	request.Relabel = []*pb.RelabelRule{{Pattern: "(" + strings.Repeat("й", 20_000)}}
	_, err := client.Decide(t.Context(), request)
	wantInvalid(t, err, "relabel", "ййй")
}

func TestANetThatIsReadForWeakQuestionsGetsNoWarningOfTau(t *testing.T) {
	request := parse[pb.ReadNetRequest](`{"file": {"text": "tr t : tau p -> q"}, "weak": true}`)
	if got := must(start(t).ReadNet(t.Context(), request)).GetWarnings(); len(got) > 0 {
		t.Errorf("the warnings are %q", got)
	}
}

func TestReadNet(t *testing.T) {
	f := start(t)
	got := must(f.ReadNet(t.Context(), parse[pb.ReadNetRequest](`{
		"file": {"text": "pl p (2)\npl q (3)\ntr t : a p -> q\ntr u : b q*2 ->"},
		"relabel": [{"pattern": "a", "label": "tau"}, {"pattern": "zz", "label": "y"}]}`), grpc.UseCompressor(gzip.Name)))
	for _, words := range []string{`"zz" applies to no label`, "labelled tau"} {
		wantWarning(t, got.GetWarnings(), words)
	}
	if len(got.GetWarnings()) != 2 {
		t.Errorf("the warnings are %q; that labels are distinct has no bearing on reading a net", got.GetWarnings())
	}
	if counts := fmt.Sprint(got.GetFormat(), got.GetPlaces(), got.GetTransitions(), got.GetTokens(), got.GetLabels()); counts != "net2 2 5 2" {
		t.Errorf("the format and counts are %s", counts)
	}
	if label := got.GetNet().GetTransitions()[0].GetLabel(); label != "tau" {
		t.Errorf("the first label is %q", label)
	}

	again := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_Net{Net: got.GetNet()}}))
	if !proto.Equal(again.GetNet(), got.GetNet()) || again.GetFormat() != "" {
		t.Errorf("the net came back as %v", again)
	}
	if bare := must(f.ReadNet(t.Context(), parse[pb.ReadNetRequest](`{SHOP, "omit_net": true}`))); bare.GetNet() != nil || bare.GetWarnings() != nil {
		t.Errorf("got %v; want no net and no warning", bare)
	}
}

func TestSilentTransitionsAreCountedApart(t *testing.T) {
	f := start(t)
	file := textFile(`<pnml><net id="n"><transition id="a"/><transition id="b"/>
		<transition id="s"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition></net></pnml>`)
	for _, c := range []struct {
		pattern, label string
		labels, silent int64
	}{{"b", "b", 2, 1}, {"b", "tau", 2, 1}, {"a|b", "c", 1, 1}, {"tau", "c", 3, 0}} {
		rules := []*pb.RelabelRule{{Pattern: c.pattern, Label: c.label}}
		got := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}, Relabel: rules}))
		if got.GetLabels() != c.labels || got.GetSilent() != c.silent {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestFileNameIsNeverOpened(t *testing.T) {
	_, err := start(t).ReadNet(t.Context(), parse[pb.ReadNetRequest](`{"file": {"name": "../examples/shop.net"}}`))
	if status.Code(err) != codes.InvalidArgument {
		t.Errorf("got %v", err)
	}
}

func TestLocalConnection(t *testing.T) {
	conn := must(Local())
	client := pb.NewTableauServiceClient(conn)
	request := &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: ring(2000, strings.Repeat("p", 1000))}}
	if got := must(client.ReadNet(t.Context(), request)); proto.Size(got) <= defaultResponseBytes {
		t.Errorf("the response has only %d bytes", proto.Size(got))
	}
	if err := conn.Close(); err != nil {
		t.Error(err)
	}
}
