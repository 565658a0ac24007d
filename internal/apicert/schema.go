// Package apicert handles a certificate as the API's message: it converts one to and from the
// library's, splits and merges the parts of a stream, and writes a file.
//
// Nothing here names a field. The message and [proof.Certificate] are paired by their JSON keys, so
// a new field is added to those two alone. Go's reflection over the generated structs is several
// times faster than protobuf's, and a certificate can have 100,000 rows.
package apicert

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// schema pairs the fields of a message with those of the library's struct.
type schema struct{ fields []*field }

type field struct {
	key              string
	message, library int          // its index in each struct
	wrapper          reflect.Type // in a oneof, the pointer to the generated struct that holds it
	child            *schema      // if it is a message, or a list of them
	enum             []enumValue  // if it is an enum or a list of them: by the library's value
}

type enumValue struct {
	name   string
	number int64
}

// root is a field that holds a whole certificate.
var root = sync.OnceValue(func() *field {
	message, library := reflect.TypeFor[pb.Certificate](), reflect.TypeFor[proof.Certificate]()
	return &field{child: pair(message, library, map[reflect.Type]*schema{})}
})

// pair panics if the two types have different keys, which any test of this package shows.
func pair(message, library reflect.Type, known map[reflect.Type]*schema) *schema {
	if known[library] != nil {
		return known[library]
	}
	s := new(schema)
	known[library] = s
	descriptors := reflect.New(message).Interface().(proto.Message).ProtoReflect().Descriptor().Fields()
	if descriptors.Len() != library.NumField() {
		panic(fmt.Sprintf("%v has %d fields, and %v has %d", message, descriptors.Len(), library, library.NumField()))
	}
	for own := range library.Fields() {
		key, _, _ := strings.Cut(own.Tag.Get("json"), ",")
		descriptor := descriptors.ByJSONName(key)
		if descriptor == nil {
			panic(fmt.Sprintf("%v has no field %q", message, key))
		}
		f := &field{key: key, library: own.Index[0]}
		generated := f.locate(message, descriptor)
		switch {
		case descriptor.Enum() != nil:
			f.enum = enumValues(element(own.Type), descriptor.Enum())
		case descriptor.Message() != nil && !descriptor.IsMap():
			f.child = pair(element(generated), element(own.Type), known)
		}
		s.fields = append(s.fields, f)
	}
	return s
}

// locate finds the field in the generated struct, and returns its type there.
func (f *field) locate(message reflect.Type, descriptor protoreflect.FieldDescriptor) reflect.Type {
	name, oneof := descriptor.Name(), descriptor.ContainingOneof()
	inOneof := oneof != nil && !oneof.IsSynthetic()
	if inOneof {
		name = oneof.Name()
	}
	fields := reflect.VisibleFields(message)
	f.message = slices.IndexFunc(fields, func(generated reflect.StructField) bool {
		return generated.IsExported() && strings.EqualFold(generated.Name, strings.ReplaceAll(string(name), "_", ""))
	})
	if !inOneof {
		return fields[f.message].Type
	}
	// The only way to learn the wrapper's type is to have protobuf make one.
	sample := reflect.New(message)
	m := sample.Interface().(proto.Message).ProtoReflect()
	m.Set(descriptor, m.NewField(descriptor))
	f.wrapper = sample.Elem().Field(f.message).Elem().Type()
	return f.wrapper.Elem().Field(0).Type
}

// element strips a type of its lists and pointers.
func element(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t
}

// enumValues pairs the values of two enums by their names in JSON.
func enumValues(library reflect.Type, enum protoreflect.EnumDescriptor) (values []enumValue) {
	value := reflect.New(library).Elem()
	for i := range uint64(math.MaxUint8) {
		value.SetUint(i)
		name, _ := value.Interface().(encoding.TextMarshaler).MarshalText()
		descriptor := enum.Values().ByName(protoreflect.Name(name))
		if descriptor == nil {
			break
		}
		values = append(values, enumValue{string(name), int64(descriptor.Number())})
	}
	return values
}

// in returns the field's value in a generated struct. It is not valid if another of its oneof is set.
func (f *field) in(message reflect.Value) reflect.Value {
	value := message.Field(f.message)
	switch {
	case f.wrapper == nil:
		return value
	case value.IsNil() || value.Elem().Type() != f.wrapper:
		return reflect.Value{}
	}
	return value.Elem().Elem().Field(0)
}

// indexOf returns the library's value for an enum's number, or -1.
func (f *field) indexOf(number int64) int {
	return slices.IndexFunc(f.enum, func(v enumValue) bool { return v.number == number })
}
