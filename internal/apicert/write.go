package apicert

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// ErrNewer means that a certificate has fields that this release does not know, and so cannot write.
var ErrNewer = errors.New("the certificate is from a newer release of resbisim than this one")

const flushBytes = 64 << 10

// Write writes a certificate file in protobuf's JSON form, with a row of a table on each line. Package
// protojson would take longer than the search, and it varies its white space on purpose.
func Write(w io.Writer, c *pb.Certificate) error {
	e := &encoder{out: w}
	e.value(root(), reflect.ValueOf(c))
	e.raw('\n')
	e.flush()
	return e.err
}

type encoder struct {
	out    io.Writer
	buffer []byte
	inRow  bool
	places []string // scratch space for sorting
	err    error
}

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.buffer)
	}
	e.buffer = e.buffer[:0]
}

func (e *encoder) raw(c byte) { e.buffer = append(e.buffer, c) }

// value writes the value of a field, or of an element of it.
func (e *encoder) value(f *field, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if f.child == nil {
			e.value(f, v.Elem())
		} else {
			e.object(f.child, v)
		}
	case reflect.Slice:
		e.list(f, v)
	case reflect.Map:
		e.tokens(v.Interface().(map[string]int64))
	case reflect.String:
		e.quote(v.String())
	case reflect.Bool:
		e.buffer = strconv.AppendBool(e.buffer, v.Bool())
	case reflect.Int64:
		e.count(v.Int())
	case reflect.Uint32:
		e.buffer = strconv.AppendUint(e.buffer, v.Uint(), 10)
	default:
		index := f.indexOf(v.Int())
		if index < 0 {
			e.err = ErrNewer
			return
		}
		e.word(f.enum[index].name)
	}
}

// object leaves out a field that has its default value, unless that says which of a oneof is set.
func (e *encoder) object(s *schema, pointer reflect.Value) {
	if len(pointer.Interface().(proto.Message).ProtoReflect().GetUnknown()) > 0 {
		e.err = ErrNewer
	}
	e.raw('{')
	message, first := pointer.Elem(), true
	for _, f := range s.fields {
		v := f.in(message)
		if !v.IsValid() || f.wrapper == nil && isDefault(v) {
			continue
		}
		if !first {
			e.raw(',')
		}
		first = false
		e.word(f.key)
		e.raw(':')
		e.value(f, v)
	}
	e.raw('}')
}

func isDefault(v reflect.Value) bool {
	if v.Kind() == reflect.Slice || v.Kind() == reflect.Map {
		return v.Len() == 0
	}
	return v.IsZero()
}

func (e *encoder) list(f *field, v reflect.Value) {
	wasInRow := e.inRow
	e.inRow = true
	e.raw('[')
	for i := range v.Len() {
		if i > 0 {
			e.raw(',')
		}
		if len(e.buffer) > flushBytes {
			e.flush()
		}
		if f.child != nil && !wasInRow {
			e.raw('\n')
		}
		e.value(f, v.Index(i))
	}
	e.raw(']')
	e.inRow = wasInRow
}

func (e *encoder) tokens(counts map[string]int64) {
	e.places = e.places[:0]
	for place := range counts {
		e.places = append(e.places, place)
	}
	slices.Sort(e.places)
	e.raw('{')
	for i, place := range e.places {
		if i > 0 {
			e.raw(',')
		}
		e.quote(place)
		e.raw(':')
		e.count(counts[place])
	}
	e.raw('}')
}

// count writes a 64-bit number as a string, which every JSON reader keeps exact.
func (e *encoder) count(n int64) {
	e.raw('"')
	e.buffer = strconv.AppendInt(e.buffer, n, 10)
	e.raw('"')
}

func (e *encoder) quote(text string) {
	for _, c := range []byte(text) {
		if c < ' ' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string cannot fail
			e.buffer = append(e.buffer, quoted...)
			return
		}
	}
	e.word(text)
}

// word writes a string that needs no escapes.
func (e *encoder) word(text string) {
	e.raw('"')
	e.buffer = append(e.buffer, text...)
	e.raw('"')
}
