package service

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	apitree "github.com/resbisim/resbisim/internal/tree"
)

func exampleFile(name string) *pb.NetFile {
	file := textFile(string(must(os.ReadFile("../examples/" + name))))
	file.Name = name
	return file
}

func comparison(first, second *pb.NetFile) *pb.CompareRequest {
	return &pb.CompareRequest{
		First:  &pb.CompareRequest_FirstFile{FirstFile: first},
		Second: &pb.CompareRequest_SecondFile{SecondFile: second},
	}
}

// endlessComparison is of two nets that are bisimilar, by infinitely many pairs that no law covers.
func endlessComparison() *pb.CompareRequest {
	const common = "pl G (1)\ntr more G -> G Z\ntr go G -> X1\ntr t1 : a X1 ->\ntr t2 : a X1 -> X2\ntr t3 : b X2 ->\n"
	return comparison(textFile(common), textFile(common+"tr t4 : a X1 -> X3\ntr t5 : b X3 Z ->"))
}

func (f fixture) verifyComparison(t *testing.T, of *pb.CompareRequest, c *pb.Certificate) *pb.VerifyResponse {
	return must(f.Verify(t.Context(), &pb.VerifyRequest{
		Source: &pb.VerifyRequest_File{File: of.GetFirstFile()},
		Second: &pb.VerifyRequest_SecondFile{SecondFile: of.GetSecondFile()},
		Proof:  &pb.VerifyRequest_Certificate{Certificate: c},
	}))
}

// idsIn returns the ids of a file's places and transitions, after a prefix.
func (f fixture) idsIn(t *testing.T, file *pb.NetFile, prefix string) (ids []string) {
	net := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: file}})).GetNet()
	for _, p := range net.GetPlaces() {
		ids = append(ids, prefix+p.GetId())
	}
	for _, transition := range net.GetTransitions() {
		ids = append(ids, prefix+transition.GetId())
	}
	return ids
}

func TestComparisonsStreamATreeOverTheDocumentedIDs(t *testing.T) {
	f := start(t)
	const yes, no = pb.Verdict_VERDICT_EQUIVALENT, pb.Verdict_VERDICT_NOT_EQUIVALENT
	for _, c := range []struct {
		second string
		weak   bool
		want   pb.Verdict
	}{
		{"order.aut", false, yes}, {"order-audited.net", false, no},
		{"order-audited.net", true, yes}, {"order-early.net", true, no},
	} {
		request := comparison(exampleFile("order.net"), exampleFile(c.second))
		request.Weak, request.Relabel = c.weak, []*pb.RelabelRule{{Pattern: "audit", Label: "tau"}}
		got := must(collect(f.Compare(t.Context(), request)))
		result := got.GetResult()
		if result.GetVerdict() != c.want || result.GetWeak() != c.weak || got.GetEvents()[0].GetStage().GetMethod() == "" {
			t.Fatalf("%v: got %v, after %v", c, result, got.GetEvents()[0])
		}
		if err := new(apitree.Tree).Apply(got.GetEvents()...); err != nil {
			t.Errorf("%v: %v", c, err)
		}
		known := slices.Concat([]string{"first", "second"},
			f.idsIn(t, request.GetFirstFile(), "first."), f.idsIn(t, request.GetSecondFile(), "second."))
		for _, e := range got.GetEvents() {
			ids := slices.Clone(e.GetAnswer().GetAttack().GetAnswerSequence())
			for _, node := range []*pb.Node{e.GetOpen(), e.GetAnswer(), e.GetReduce()} {
				for id := range node.GetLeft() {
					ids = append(ids, id)
				}
			}
			isShortcut := func(id string) bool { return strings.HasPrefix(id, "(") }
			if slices.ContainsFunc(ids, func(id string) bool { return !slices.Contains(known, id) && !isShortcut(id) }) {
				t.Errorf("%v: an id of %v is in neither net", c, e)
			}
		}
		verified := f.verifyComparison(t, request, result.GetCertificate())
		if claims := verified.GetClaims(); len(claims) == 0 || claims[0].GetVerdict() != c.want || claims[0].GetWeak() != c.weak {
			t.Errorf("%v: Verify gives %v", c, verified)
		}
	}
}

func TestAComparisonsResultAlone(t *testing.T) {
	f := start(t, asServed)
	request := comparison(exampleFile("order.net"), exampleFile("order.aut"))
	request.Events, request.OmitCertificate = pb.Events_EVENTS_NONE, true
	for range 2 {
		got := must(collect(f.Compare(t.Context(), request)))
		result := got.GetResult()
		matched := slices.ContainsFunc(result.GetMatches(), func(m *pb.Match) bool {
			return m.GetFirst() == "paid" && m.GetSecond() == "s2"
		})
		if len(got.GetEvents()) > 0 || result.GetCertificate() != nil || !matched || !result.GetEveryMarking() {
			t.Errorf("got %v", got)
		}
	}
	if f.netsRead() != 2 {
		t.Errorf("two files were read %d times", f.netsRead())
	}
}

func TestAComparisonEndsWithItsBudgetOrItsClient(t *testing.T) {
	f := start(t, oneSlot)
	for reason, budget := range map[pb.Reason]*pb.Budget{
		pb.Reason_REASON_NODES:  {Nodes: 100},
		pb.Reason_REASON_MEMORY: {MemoryBytes: 100_000},
		pb.Reason_REASON_TIME:   {Time: durationpb.New(50 * time.Millisecond)},
	} {
		request := endlessComparison()
		request.Budget = budget
		result := must(collect(f.Compare(t.Context(), request))).GetResult()
		if result.GetVerdict() != pb.Verdict_VERDICT_UNKNOWN || result.GetReason() != reason || result.GetCertificate() != nil {
			t.Errorf("under %v, got %v", budget, result)
		}
	}
	request := endlessComparison()
	request.Budget, request.Events = &pb.Budget{Time: durationpb.New(time.Hour)}, pb.Events_EVENTS_PROGRESS
	ctx, cancel := context.WithCancel(t.Context())
	stream := must(f.Compare(ctx, request))
	eventually(t, "the search has made nodes", func() bool {
		return must(stream.Recv()).GetEvents()[0].GetProgress().GetNodes() > 0
	})
	cancel()
	f.awaitIdle(t)
}

func TestAComparisonsCertificateComesInParts(t *testing.T) {
	f := start(t)
	// A counter of 40,000 against an automaton that counts as far.
	const length = 40_000
	var automaton strings.Builder
	fmt.Fprintf(&automaton, "des (0, %d, %d)\n", length, length+1)
	for i := range length {
		fmt.Fprintf(&automaton, "(%d, a, %d)\n", i, i+1)
	}
	request := comparison(textFile(fmt.Sprintf("pl p (%d)\ntr a p ->", length)), textFile(automaton.String()))
	request.Events, request.MaxResponseBytes = pb.Events_EVENTS_NONE, minResponseBytes
	got := must(collect(f.Compare(t.Context(), request)))
	certificate := got.GetCertificatePart()
	if proto.Size(certificate) <= minResponseBytes {
		t.Fatalf("the parts have %d bytes, and the result is %v", proto.Size(certificate), got.GetResult())
	}
	proto.Merge(certificate, got.GetResult().GetCertificate())
	if verified := f.verifyComparison(t, request, certificate); verified.GetValidity() != pb.Validity_VALIDITY_VALID {
		t.Errorf("got %v", verified)
	}
}

func TestFaultsNameTheirNet(t *testing.T) {
	f := start(t, func(c *Config) { c.Limits.MaxPlaces = 10 })
	const first = `"first_file": {"name": "a.net", "text": "pl p\n# resbisim:final 1"}`
	for _, c := range []struct{ request, field, words string }{
		{`{}`, "first_net", "give first_net or first_file"},
		{`{` + first + `}`, "second_net", "give second_net or second_file"},
		{`{` + first + `, "second_file": {"name": "b.net", "text": "?"}}`, "second_file", "second_file: b.net: line 1"},
		{`{` + first + `, "second_file": {"name": "b.net"}}`, "second_file", "b.net: it has no content"},
		{`{` + first + `, "second_file": {"name": "b.net", "text": "pl p"}, "finish": true}`, "second_file", "b.net: the net has no final"},
		{`{` + first + `, "second_net": {}, "finish": true}`, "second_net", "no final marking"},
		{`{` + first + `, "second_net": {"places": [` + strings.Repeat("{},", 10) + `{}]}}`, "second_net.places", "limit is 10"},
		{`{` + first + `, "second_net": {}, "relabel": [{"pattern": "(", "label": "x"}]}`, "relabel", "relabel: the pattern"},
	} {
		_, err := collect(f.Compare(t.Context(), parse[pb.CompareRequest](c.request)))
		wantInvalid(t, err, c.field, c.words)
	}
	unnamed := comparison(textFile("pl p"), textFile("tr tau p ->"))
	wantWarning(t, must(collect(f.Compare(t.Context(), unnamed))).GetResult().GetWarnings(), "the second net: the net has")

	_, err := f.Verify(t.Context(), parse[pb.VerifyRequest](`{SHOP, "no_relabel": true, "relabel": [{"pattern": "a"}]}`))
	wantInvalid(t, err, "no_relabel", "relabel rules")
}
