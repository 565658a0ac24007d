package apicert

import (
	"fmt"
	"reflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// ToMessage converts a certificate, or nil for none.
func ToMessage(c *proof.Certificate) (message *pb.Certificate) {
	_ = toMessage.value(root(), reflect.ValueOf(&message).Elem(), reflect.ValueOf(c)) // only the other direction fails
	return message
}

// FromMessage converts a certificate without verifying it. It refuses an unknown version, and an enum
// that is unset or unknown. The caller must already have refused unknown fields.
func FromMessage(message *pb.Certificate) (*proof.Certificate, error) {
	if err := proof.CheckVersion(message.GetVersion()); err != nil {
		return nil, err
	}
	c := new(proof.Certificate)
	if fault := toLibrary.value(root(), reflect.ValueOf(c).Elem(), reflect.ValueOf(message)); fault != nil {
		return nil, fmt.Errorf("%s: %s", fault.path[1:], fault.problem)
	}
	return c, nil
}

// fault is a value that the library has no counterpart for.
type fault struct{ path, problem string }

type direction bool

const toMessage, toLibrary direction = true, false

// value copies the value of a field, or of an element of it.
func (d direction) value(f *field, to, from reflect.Value) *fault {
	from = reflect.Indirect(from)
	if !from.IsValid() {
		return nil
	}
	if to.Kind() == reflect.Pointer {
		to.Set(reflect.New(to.Type().Elem()))
		to = to.Elem()
	}
	switch kind := to.Kind(); {
	case kind == reflect.Slice:
		return d.list(f, to, from)
	case kind == reflect.Struct:
		return d.fields(f.child, to, from)
	case kind == reflect.Map && d == toMessage:
		to.Set(reflect.ValueOf(counts[map[string]int64](from.Interface().(proof.Tokens))))
	case kind == reflect.Map:
		to.Set(reflect.ValueOf(counts[proof.Tokens](from.Interface().(map[string]int64))))
	case f.enum != nil && d == toMessage:
		to.SetInt(f.enum[from.Uint()].number)
	case f.enum != nil:
		index := f.indexOf(from.Int())
		if index < 0 {
			return &fault{problem: fmt.Sprintf("found %v where a value such as %s belongs", from, f.enum[1].name)}
		}
		to.SetUint(uint64(index))
	case kind == reflect.String:
		to.SetString(from.String())
	case kind == reflect.Bool:
		to.SetBool(from.Bool())
	case to.CanInt():
		to.SetInt(from.Int())
	default:
		to.SetUint(from.Uint())
	}
	return nil
}

func (d direction) list(f *field, to, from reflect.Value) *fault {
	to.Grow(from.Len())
	to.SetLen(from.Len())
	for i := range from.Len() {
		if fault := d.value(f, to.Index(i), from.Index(i)); fault != nil {
			fault.path = fmt.Sprintf("[%d]%s", i, fault.path)
			return fault
		}
	}
	return nil
}

func (d direction) fields(s *schema, to, from reflect.Value) *fault {
	for _, f := range s.fields {
		var fault *fault
		switch {
		case d == toLibrary:
			fault = d.value(f, to.Field(f.library), f.in(from))
		case f.wrapper == nil:
			fault = d.value(f, to.Field(f.message), from.Field(f.library))
		case !from.Field(f.library).IsZero():
			to.Field(f.message).Set(reflect.New(f.wrapper.Elem()))
			fault = d.value(f, f.in(to), from.Field(f.library))
		}
		if fault != nil {
			fault.path = "." + f.key + fault.path
			return fault
		}
	}
	return nil
}

func counts[To ~map[string]B, From ~map[string]A, A, B ~int64](tokens From) To {
	if len(tokens) == 0 {
		return nil
	}
	converted := make(To, len(tokens))
	for id, count := range tokens {
		converted[id] = B(count)
	}
	return converted
}
