package convert

import (
	"bytes"
	"math"
	"reflect"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// everything uses every field of the format. It proves nothing.
func everything() *proof.Certificate {
	left, right := proof.Tokens{"p": math.MaxInt64}, proof.Tokens{"<й>\u2028\"": 2, "q": 1}
	join := []proof.Rewrite{{Side: proof.Left, Lemma: 1, Times: 1 << 60}, {Side: proof.Right, Lemma: 2, Times: 1}}
	return &proof.Certificate{
		Version: proof.Version,
		Relabel: []petri.RelabelRule{{Pattern: `(a)\d`, Label: "$1"}},
		Claims: []proof.Claim{
			{Left: left, Right: right, Verdict: proof.Equivalent, Depth: new(proof.Depth), Join: join},
			{Relation: proof.Bisimilarity, Verdict: proof.NotEquivalent, Formula: 5},
			{Relation: proof.ResourceSimilarity, Verdict: proof.NotEquivalent, Depth: new(proof.Depth(7)), Formula: 1},
		},
		Lemmas:  []proof.Lemma{{Left: left, Right: right, Whole: true, Depth: new(proof.Depth(3))}, {}},
		Answers: []proof.Answer{{Lemma: 2, Side: proof.Right, Attack: "t", Answer: "u", Join: join}},
		Formulas: []proof.Formula{
			{Add: left, Run: &proof.Run{Labels: []petri.Label{"a", "b"}, Firings: 4}},
			{Halt: &proof.Run{}},
			{Negate: 1},
			{Fire: &proof.Fire{Label: "a", Then: []proof.FormulaID{2, 3}}},
			{Distance: &proof.Distance{Measure: 2, Firings: 9}},
		},
		Measures: []proof.Measure{{}, {Labels: []petri.Label{"a"}, Changes: []proof.Change{{Measure: 1, By: -1}, {Measure: 1}}}},
	}
}

func TestEveryFieldOfTheSchemaIsWritten(t *testing.T) {
	used := map[protoreflect.FieldDescriptor]bool{}
	_ = protorange.Range(CertificateMessage(everything()).ProtoReflect(), func(values protopath.Values) error {
		used[values.Index(-1).Step.FieldDescriptor()] = true
		return nil
	})
	messages := pb.File_resbisim_v1_certificate_proto.Messages()
	for i := range messages.Len() {
		for j := range messages.Get(i).Fields().Len() {
			if field := messages.Get(i).Fields().Get(j); !used[field] {
				t.Errorf("%s is never set", field.FullName())
			}
		}
	}
}

func TestLibraryFileLoadsAsTheMessage(t *testing.T) {
	var file bytes.Buffer
	if err := everything().Write(&file); err != nil {
		t.Fatal(err)
	}
	var message pb.Certificate
	if err := protojson.Unmarshal(file.Bytes(), &message); err != nil || !proto.Equal(&message, CertificateMessage(everything())) {
		t.Fatalf("got %v, %v", &message, err)
	}
	if got, err := Certificate(&message); err != nil || !reflect.DeepEqual(got, everything()) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMessageFileLoadsInTheLibrary(t *testing.T) {
	message := CertificateMessage(everything())
	for _, options := range []protojson.MarshalOptions{{}, {Multiline: true, UseProtoNames: true}, {EmitDefaultValues: true}} {
		got, err := proof.Parse([]byte(options.Format(message)))
		if err != nil || !proto.Equal(CertificateMessage(got), message) {
			t.Errorf("%+v: got %+v, %v", options, got, err)
		}
	}
}

func TestPartsMergeToTheWhole(t *testing.T) {
	for maxBytes := 1; maxBytes < 400; maxBytes++ {
		rest, merged := CertificateMessage(everything()), new(pb.Certificate)
		for _, part := range Split(rest, maxBytes) {
			rows := len(part.Relabel) + len(part.Claims) + len(part.Lemmas) + len(part.Answers) + len(part.Formulas) + len(part.Measures)
			if size := proto.Size(part); size > maxBytes && rows != 1 {
				t.Fatalf("a part of %d rows has %d bytes, over %d", rows, size, maxBytes)
			}
			proto.Merge(merged, part)
		}
		if proto.Merge(merged, rest); !proto.Equal(merged, CertificateMessage(everything())) {
			t.Fatalf("parts of %d bytes give %v", maxBytes, merged)
		}
	}
}
