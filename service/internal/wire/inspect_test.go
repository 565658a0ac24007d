package wire

import (
	"bytes"
	"runtime"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

var verifyRequest = new(pb.VerifyRequest).ProtoReflect().Descriptor()

// nest wraps content in message fields, the outermost first.
func nest(content []byte, fields ...protowire.Number) []byte {
	for i := len(fields) - 1; i >= 0; i-- {
		content = protowire.AppendBytes(protowire.AppendTag(nil, fields[i], protowire.BytesType), content)
	}
	return content
}

func TestEstimateIsCloseToTheMemoryOfCrowdedRequests(t *testing.T) {
	const n = 50_000
	arc := nest([]byte("p"), 1)
	for name, data := range map[string][]byte{
		"transitions": nest(bytes.Repeat(nest(nil, 3), n), 1),
		"small maps":  nest(bytes.Repeat(nest(append(nest(arc, 4), nest(arc, 5)...), 3), n), 1),
		"labels":      nest(bytes.Repeat(nest(nil, 1), n), 4, 7),
		"rows":        nest(bytes.Repeat([]byte{1}, n), 4, 6, 3, 2),
	} {
		var before, after runtime.MemStats
		var request pb.VerifyRequest
		runtime.GC()
		runtime.ReadMemStats(&before)
		if err := proto.Unmarshal(data, &request); err != nil {
			t.Fatal(err)
		}
		runtime.GC()
		runtime.ReadMemStats(&after)
		runtime.KeepAlive(&request)
		used := int64(after.HeapAlloc - before.HeapAlloc)
		if estimate, fault := Inspect(data, verifyRequest); fault != nil || 5*estimate < 4*used || estimate > 4*used {
			t.Errorf("%s: estimated %d bytes, used %d: %v", name, estimate, used, fault)
		}
	}
}

// FuzzInspect checks that decoding sets nothing aside in what Inspect accepts.
func FuzzInspect(f *testing.F) {
	f.Add(nest([]byte{0x08, 1, 0x20, 1}, 4, 3))
	f.Add(nest([]byte{0x2a, 0}, 4, 3))
	f.Add(nest([]byte{1, 2}, 4, 6, 3, 2))
	f.Add(nest(nest([]byte("p"), 1), 1, 3, 4))
	f.Fuzz(func(t *testing.T, data []byte) {
		var request pb.VerifyRequest
		if _, fault := Inspect(data, verifyRequest); fault != nil || proto.Unmarshal(data, &request) != nil {
			return
		}
		_ = protorange.Range(request.ProtoReflect(), func(values protopath.Values) error {
			last := values.Index(-1)
			if last.Step.Kind() == protopath.UnknownAccessStep {
				t.Errorf("%v is unknown", values.Path)
			}
			if number, ok := last.Value.Interface().(protoreflect.EnumNumber); ok && last.Step.FieldDescriptor().Enum().Values().ByNumber(number) == nil {
				t.Errorf("%v has the unknown value %d", values.Path, number)
			}
			return nil
		})
	})
}
