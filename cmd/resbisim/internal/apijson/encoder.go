package apijson

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"
)

const flushBytes = 64 << 10

// encoder writes fields as protojson does: a field with its default value is left out, and a 64-bit
// number is a string.
type encoder struct {
	out    io.Writer
	buffer []byte
	places []string // scratch space for sorting
	err    error
}

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.buffer)
	}
	e.buffer = e.buffer[:0]
}

func (e *encoder) raw(text string) { e.buffer = append(e.buffer, text...) }

// separate must not come straight after a flush, since it looks back.
func (e *encoder) separate() {
	if last := e.buffer[len(e.buffer)-1]; last != '{' && last != '[' {
		e.raw(",")
	}
}

func (e *encoder) open(m proto.Message) {
	if e.err == nil && len(m.ProtoReflect().GetUnknown()) > 0 {
		e.err = ErrNewer
	}
	e.raw("{")
}

func (e *encoder) key(name string) {
	e.separate()
	e.quote(name)
	e.raw(":")
}

func (e *encoder) quote(text string) {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string cannot fail
			e.buffer = append(e.buffer, quoted...)
			return
		}
	}
	e.buffer = append(append(append(e.buffer, '"'), text...), '"')
}

func (e *encoder) number(n uint32) { e.buffer = strconv.AppendUint(e.buffer, uint64(n), 10) }

func (e *encoder) text(name, value string) {
	if value != "" {
		e.key(name)
		e.quote(value)
	}
}

func (e *encoder) row(name string, value uint32) {
	if value != 0 {
		e.key(name)
		e.number(value)
	}
}

func (e *encoder) optional(name string, value *int64) {
	if value != nil {
		e.key(name)
		e.buffer = append(strconv.AppendInt(append(e.buffer, '"'), *value, 10), '"')
	}
}

func (e *encoder) count(name string, value int64) {
	if value != 0 {
		e.optional(name, &value)
	}
}

func (e *encoder) tokens(name string, counts map[string]int64) {
	if len(counts) == 0 {
		return
	}
	e.places = e.places[:0]
	for place := range counts {
		e.places = append(e.places, place)
	}
	slices.Sort(e.places)
	e.key(name)
	e.raw("{")
	for _, place := range e.places {
		count := counts[place]
		e.optional(place, &count)
	}
	e.raw("}")
}

func enum[E ~int32](e *encoder, name string, value E, names map[int32]string) {
	if spelling, known := names[int32(value)]; !known {
		e.err = ErrNewer
	} else if value != 0 {
		e.text(name, spelling)
	}
}

func array[T any](e *encoder, name string, items []T, write func(T)) {
	if len(items) == 0 {
		return
	}
	e.key(name)
	e.raw("[")
	for _, item := range items {
		e.separate()
		write(item)
	}
	e.raw("]")
}

func object[M proto.Message](e *encoder, m M, fields func(*encoder, M)) {
	e.open(m)
	fields(e, m)
	e.raw("}")
}

func child[M proto.Message](e *encoder, name string, m M, fields func(*encoder, M)) {
	if m.ProtoReflect().IsValid() {
		e.key(name)
		object(e, m, fields)
	}
}

func list[M proto.Message](e *encoder, name string, items []M, fields func(*encoder, M)) {
	array(e, name, items, func(m M) { object(e, m, fields) })
}

// table is a list with an item on each line.
func table[M proto.Message](e *encoder, name string, rows []M, fields func(*encoder, M)) {
	array(e, name, rows, func(m M) {
		if len(e.buffer) > flushBytes {
			e.flush()
		}
		e.raw("\n")
		object(e, m, fields)
	})
}
