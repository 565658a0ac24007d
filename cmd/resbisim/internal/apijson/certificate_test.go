package apijson

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// fill sets fields by reflection, so that one which is added to the API but not to the writer is noticed.
func fill(r *rand.Rand, m protoreflect.Message) {
	fields := m.Descriptor().Fields()
	for _, i := range r.Perm(fields.Len()) {
		switch field := fields.Get(i); {
		case r.IntN(4) == 0:
		case field.IsMap():
			for range 3 {
				m.Mutable(field).Map().Set(scalar(r, field.MapKey()).MapKey(), scalar(r, field.MapValue()))
			}
		case field.IsList() && field.Message() != nil:
			for range 2 {
				fill(r, m.Mutable(field).List().AppendMutable().Message())
			}
		case field.IsList():
			for range 2 {
				m.Mutable(field).List().Append(scalar(r, field))
			}
		case field.Message() != nil:
			fill(r, m.Mutable(field).Message())
		default:
			m.Set(field, scalar(r, field))
		}
	}
}

func scalar(r *rand.Rand, field protoreflect.FieldDescriptor) protoreflect.Value {
	switch field.Kind() {
	case protoreflect.StringKind:
		return protoreflect.ValueOf([]string{"", "p", `"\`, "\x00\n", "é😀<{["}[r.IntN(5)])
	case protoreflect.Int64Kind:
		return protoreflect.ValueOf([]int64{0, 1, -1, math.MaxInt64}[r.IntN(4)])
	case protoreflect.Uint32Kind:
		return protoreflect.ValueOf([]uint32{0, 1, math.MaxUint32}[r.IntN(3)])
	case protoreflect.EnumKind:
		return protoreflect.ValueOfEnum(field.Enum().Values().Get(r.IntN(field.Enum().Values().Len())).Number())
	default:
		return protoreflect.ValueOf(r.IntN(2) == 0)
	}
}

func roundTrip(t *testing.T, want *pb.Certificate) {
	t.Helper()
	var first, second bytes.Buffer
	got := new(pb.Certificate)
	if err := errors.Join(WriteCertificate(&first, want), protojson.Unmarshal(first.Bytes(), got), WriteCertificate(&second, got)); err != nil {
		t.Fatalf("%v in %s", err, &first)
	}
	if !proto.Equal(got, want) || first.String() != second.String() {
		t.Fatalf("%v\nwas written as\n%s", want, &first)
	}
}

func TestCertificateIsProtobufJSON(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		c := new(pb.Certificate)
		fill(r, c.ProtoReflect())
		roundTrip(t, c)
	}
	roundTrip(t, large(2000)) // several flushes
}

func TestNewerCertificateIsRefused(t *testing.T) {
	formula := new(pb.Formula)
	formula.ProtoReflect().SetUnknown([]byte{15 << 3, 1})
	for _, c := range []*pb.Certificate{{Formulas: []*pb.Formula{formula}}, {Claims: []*pb.Claim{{Relation: 99}}}} {
		if err := WriteCertificate(io.Discard, c); !errors.Is(err, ErrNewer) {
			t.Errorf("got %v for %v", err, c)
		}
	}
}

func large(lemmas uint32) *pb.Certificate {
	c := &pb.Certificate{Version: 1}
	for i := range lemmas {
		c.Lemmas = append(c.Lemmas, &pb.Lemma{Left: map[string]int64{"p": int64(i)}, Right: map[string]int64{"q": 1}})
		for range 4 {
			join := []*pb.Rewrite{{Side: pb.Side_SIDE_RIGHT, Lemma: i, Times: 1}}
			c.Answers = append(c.Answers, &pb.Answer{Lemma: i, Side: pb.Side_SIDE_LEFT, Attack: "t1", Answer: "t2", Join: join})
		}
	}
	return c
}

func BenchmarkCertificate(b *testing.B) {
	c := large(10_000)
	for name, write := range map[string]func() error{
		"direct":    func() error { return WriteCertificate(io.Discard, c) },
		"protojson": func() error { _, err := Marshal(c); return err },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
