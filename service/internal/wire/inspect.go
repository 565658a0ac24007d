package wire

import (
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// What decoding costs beyond the bytes themselves. They are rounded up: a small Go map takes some
// 250 bytes, and slices grow by doubling.
const (
	bytesPerMessage = 200
	bytesPerString  = 32
	bytesPerPacked  = 8
)

// Fault is a part of a message that decoding would refuse or, worse, set aside.
type Fault struct {
	Path    string // such as "certificate.claims[2]"; empty for the message itself
	Problem string
}

// Inspect estimates the memory that decoding data takes, which can be a hundred times its length.
// It finds the first field or enum value that the descriptor lacks.
func Inspect(data []byte, message protoreflect.MessageDescriptor) (memory int64, fault *Fault) {
	fault = inspect(data, message, &memory, 0)
	return memory + int64(len(data)), fault
}

// maxNesting bounds the recursion, should a message of the schema contain itself.
const maxNesting = 32

func inspect(data []byte, message protoreflect.MessageDescriptor, memory *int64, depth int) *Fault {
	if depth > maxNesting {
		return &Fault{Problem: fmt.Sprintf("it is nested more than %d deep", maxNesting)}
	}
	fields := message.Fields()
	for rest := data; len(rest) > 0; {
		number, kind, length := protowire.ConsumeField(rest)
		if length < 0 {
			return &Fault{Problem: fmt.Sprintf("not a %s: %v", message.Name(), protowire.ParseError(length))}
		}
		field := fields.ByNumber(number)
		if field == nil {
			return &Fault{Problem: fmt.Sprintf("this server knows no field number %d in %s", number, message.Name())}
		}
		if fault := inspectValue(rest[:length], kind, field, memory, depth); fault != nil {
			return fault.within(field, data[:len(data)-len(rest)])
		}
		rest = rest[length:]
	}
	return nil
}

func inspectValue(
	encoded []byte, kind protowire.Type, field protoreflect.FieldDescriptor, memory *int64, depth int,
) *Fault {
	_, _, tag := protowire.ConsumeTag(encoded)
	encoded = encoded[tag:]
	fieldKind := field.Kind()
	switch {
	case kind == protowire.BytesType && fieldKind == protoreflect.MessageKind:
		*memory += bytesPerMessage
		content, _ := protowire.ConsumeBytes(encoded)
		return inspect(content, field.Message(), memory, depth+1)
	case kind == protowire.BytesType && wireType(fieldKind) == kind:
		*memory += bytesPerString
	case kind == protowire.BytesType && field.IsList():
		*memory += bytesPerPacked * int64(len(encoded))
	case kind != wireType(fieldKind):
		return &Fault{Problem: "the value has the wrong wire type"}
	case fieldKind == protoreflect.EnumKind:
		value, _ := protowire.ConsumeVarint(encoded)
		enum := field.Enum()
		if enum.Values().ByNumber(protoreflect.EnumNumber(value)) == nil {
			return &Fault{Problem: fmt.Sprintf("this server knows no value %d of %s", int32(value), enum.Name())}
		}
	default:
		*memory += bytesPerPacked
	}
	return nil
}

// wireType returns how a value is encoded. The API has no number of fixed size but the floating ones.
func wireType(kind protoreflect.Kind) protowire.Type {
	switch kind {
	case protoreflect.MessageKind, protoreflect.StringKind, protoreflect.BytesKind:
		return protowire.BytesType
	case protoreflect.FloatKind:
		return protowire.Fixed32Type
	case protoreflect.DoubleKind:
		return protowire.Fixed64Type
	default:
		return protowire.VarintType
	}
}

// within puts the field in front of the path. The fields before it give its index in a list.
func (f *Fault) within(field protoreflect.FieldDescriptor, before []byte) *Fault {
	step := string(field.Name())
	if field.IsList() {
		index := 0
		for len(before) > 0 {
			number, _, length := protowire.ConsumeField(before)
			before = before[length:]
			if number == field.Number() {
				index++
			}
		}
		step = fmt.Sprintf("%s[%d]", step, index)
	}
	if f.Path != "" {
		step += "."
	}
	f.Path = step + f.Path
	return f
}
