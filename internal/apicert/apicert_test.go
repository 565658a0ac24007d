package apicert

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// fill sets fields by reflection, so that these tests cover a new field without a change.
func fill(r *rand.Rand, m protoreflect.Message, depth int) {
	const deepest = 6 // in case a message contains itself
	fields := m.Descriptor().Fields()
	for _, i := range r.Perm(fields.Len()) {
		switch field := fields.Get(i); {
		case field.Enum() != nil && !field.IsList() && !field.HasPresence():
			m.Set(field, scalar(r, field))
		case r.IntN(4) == 0:
		case field.IsMap():
			for range 3 {
				m.Mutable(field).Map().Set(scalar(r, field.MapKey()).MapKey(), scalar(r, field.MapValue()))
			}
		case field.Message() != nil && depth == deepest:
		case field.IsList() && field.Message() != nil:
			for range 2 {
				fill(r, m.Mutable(field).List().AppendMutable().Message(), depth+1)
			}
		case field.IsList():
			for range []int{1, 2, 40}[r.IntN(3)] {
				m.Mutable(field).List().Append(scalar(r, field))
			}
		case field.Message() != nil:
			fill(r, m.Mutable(field).Message(), depth+1)
		default:
			// To the library, a zero in a oneof is no choice at all.
			value, oneof := scalar(r, field), field.ContainingOneof()
			if oneof == nil || oneof.IsSynthetic() || !value.Equal(field.Default()) {
				m.Set(field, value)
			}
		}
	}
}

func scalar(r *rand.Rand, field protoreflect.FieldDescriptor) protoreflect.Value {
	switch field.Kind() {
	case protoreflect.StringKind:
		return protoreflect.ValueOf([]string{"", "p", `"\`, "\x00\n", "é😀<{[\u2028"}[r.IntN(5)])
	case protoreflect.Int64Kind:
		return protoreflect.ValueOf([]int64{0, 1, -1, math.MaxInt64, math.MinInt64}[r.IntN(5)])
	case protoreflect.Uint32Kind:
		return protoreflect.ValueOf([]uint32{0, 1, math.MaxUint32}[r.IntN(3)])
	case protoreflect.EnumKind:
		values := field.Enum().Values()
		return protoreflect.ValueOfEnum(values.Get(1 + r.IntN(values.Len()-1)).Number()) // not "unspecified"
	default:
		return protoreflect.ValueOf(r.IntN(2) == 0)
	}
}

func samples(n int) []*pb.Certificate {
	r := rand.New(rand.NewPCG(1, 2))
	list := make([]*pb.Certificate, n)
	for i := range list {
		list[i] = new(pb.Certificate)
		fill(r, list[i].ProtoReflect(), 0)
		list[i].Version = proof.Version
	}
	return list
}

func large(lemmas uint32) *pb.Certificate {
	c := &pb.Certificate{Version: 1}
	for i := range lemmas {
		c.Lemmas = append(c.Lemmas, &pb.Lemma{Left: map[string]int64{"p": int64(i)}, Right: map[string]int64{"q": 1}})
		for range 4 {
			join := []*pb.Rewrite{{Side: pb.Side_SIDE_RIGHT, Lemma: i, Times: 1}}
			answer := &pb.Answer{Lemma: i, Side: pb.Side_SIDE_LEFT, Attack: "t1", Answer: "t2", Join: join}
			c.Answers = append(c.Answers, answer)
		}
	}
	return c
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func written(c *pb.Certificate) []byte {
	var file bytes.Buffer
	err := Write(&file, c)
	return must(file.Bytes(), err)
}

func TestSamplesUseEveryField(t *testing.T) {
	used := map[protoreflect.FieldDescriptor]bool{}
	for _, c := range samples(100) {
		_ = protorange.Range(c.ProtoReflect(), func(values protopath.Values) error {
			used[values.Index(-1).Step.FieldDescriptor()] = true
			return nil
		})
	}
	messages := pb.File_resbisim_v1_certificate_proto.Messages()
	for i := range messages.Len() {
		for j := range messages.Get(i).Fields().Len() {
			if field := messages.Get(i).Fields().Get(j); !used[field] {
				t.Errorf("%s is never set", field.FullName())
			}
		}
	}
}

func TestEveryWriterAgreesWithEveryReader(t *testing.T) {
	for _, want := range append(samples(100), large(500)) {
		library := must(FromMessage(want))
		if got := ToMessage(library); !proto.Equal(got, want) {
			t.Fatalf("%v\nwas converted to\n%v", want, got)
		}
		var own bytes.Buffer
		if err := library.Write(&own); err != nil {
			t.Fatal(err)
		}
		loose := protojson.MarshalOptions{Multiline: true, UseProtoNames: true, UseEnumNumbers: true, EmitUnpopulated: true}
		for writer, file := range map[string][]byte{
			"Write":           written(want),
			"the library":     own.Bytes(),
			"protojson":       must(protojson.Marshal(want)),
			"loose protojson": must(loose.Marshal(want)),
		} {
			got := new(pb.Certificate)
			if err := protojson.Unmarshal(file, got); err != nil || !proto.Equal(got, want) {
				t.Fatalf("protojson reads %s's\n%s\nas %v, %v", writer, file, got, err)
			}
			if !bytes.Equal(written(got), written(want)) {
				t.Fatalf("the bytes vary for %v", want)
			}
			if got, err := proof.Parse(file); err != nil || !reflect.DeepEqual(got, library) {
				t.Fatalf("Parse reads %s's\n%s\nas %+v, %v", writer, file, got, err)
			}
		}
	}
}

func TestPartsMergeToTheWhole(t *testing.T) {
	for i, want := range samples(100) {
		maxBytes := 1 + 5*i
		rest, standard := proto.CloneOf(want), new(pb.Certificate)
		var ours *pb.Certificate
		parts := Split(rest, maxBytes)
		if rows := countRows(rest.ProtoReflect()); rows > 0 {
			t.Fatalf("%d rows are left in %v", rows, rest)
		}
		for _, part := range append(parts, rest) {
			if size, rows := proto.Size(part), countRows(part.ProtoReflect()); size > maxBytes && rows > 1 {
				t.Fatalf("a part of %d rows has %d bytes, over %d", rows, size, maxBytes)
			}
			proto.Merge(standard, part)
			ours = Merge(ours, part)
		}
		if !proto.Equal(standard, want) || !proto.Equal(ours, want) {
			t.Fatalf("in parts of %d bytes, %v\ngives %v\nand %v", maxBytes, want, standard, ours)
		}
	}
}

func countRows(m protoreflect.Message) (rows int) {
	m.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		if field.IsList() {
			rows += value.List().Len()
		} else if field.Message() != nil && !field.IsMap() {
			rows += countRows(value.Message())
		}
		return true
	})
	return rows
}

func TestNewerCertificateIsNotWritten(t *testing.T) {
	formula := new(pb.Formula)
	formula.ProtoReflect().SetUnknown([]byte{0xf8, 0x07, 1})
	for _, c := range []*pb.Certificate{{Formulas: []*pb.Formula{formula}}, {Claims: []*pb.Claim{{Relation: 99}}}} {
		if err := Write(io.Discard, c); !errors.Is(err, ErrNewer) {
			t.Errorf("got %v for %v", err, c)
		}
	}
}

// Whatever protobuf reads as a certificate, Parse reads as the same one.
func FuzzParse(f *testing.F) {
	for _, c := range samples(3) {
		f.Add(written(c))
	}
	for _, number := range []string{`1e2`, `"1.50e+1"`, `-0`, `100E-2`, `0.001e3`, `0e999`, `"\u0031"`, `-9.223372036854775808e18`} {
		f.Add([]byte(`{"version":"1","lemmas":[{"l\u0065ft":{"p":` + number + `},"right":null,"depth":` + number + `}]}`))
	}
	f.Add([]byte(`{"claims":[{"relation":3,"verdict":1.0,"formula":"7"}],"formulas":[{"negate":0}],"version":1}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := proof.Parse(data)
		message := new(pb.Certificate)
		if protojson.Unmarshal(data, message) != nil || !json.Valid(data) {
			return
		}
		want, refusal := FromMessage(message)
		if (err == nil) != (refusal == nil) || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v; want %+v, %v", got, err, want, refusal)
		}
	})
}

func BenchmarkCertificate(b *testing.B) {
	c := large(10_000)
	file, library := written(c), must(FromMessage(c))
	run := func(name string, step func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
		})
	}
	run("write", func() { must(0, Write(io.Discard, c)) })
	run("write/protojson", func() { must(protojson.Marshal(c)) })
	run("read", func() { must(proof.Parse(file)) })
	run("read/protojson", func() { must(0, protojson.Unmarshal(file, new(pb.Certificate))) })
	run("to message", func() { ToMessage(library) })
	run("from message", func() { must(FromMessage(c)) })
}
