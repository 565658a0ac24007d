package apicert

import (
	"cmp"
	"encoding/binary"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// headerBytes is the most that a field's tag and length take.
const headerBytes = 7

// Split moves the rows of c into parts of at most maxBytes, or of one row that is larger. A row is an
// element of a list that is not itself in a row. Merging the parts in order, and then c, gives what c was.
func Split(c *pb.Certificate, maxBytes int) []*pb.Certificate {
	s := splitter{maxBytes: maxBytes}
	// There may be millions of classes, and reflection would allocate for each.
	classes := c.Classes
	c.Classes = nil
	s.message(c.ProtoReflect(), nil)
	for rows := range slices.Chunk(classes, max((maxBytes-headerBytes)/binary.MaxVarintLen32, 1)) {
		s.parts = append(s.parts, &pb.Certificate{Classes: rows})
	}
	return s.parts
}

type splitter struct {
	maxBytes int
	parts    []*pb.Certificate
	room     int // in the last part
}

// path leads from a certificate to one of its fields.
type path []protoreflect.FieldDescriptor

func (s *splitter) message(m protoreflect.Message, above path) {
	fields := m.Descriptor().Fields()
	for i := range fields.Len() {
		f := fields.Get(i)
		switch {
		case !m.Has(f) || f.IsMap():
		case f.IsList():
			s.list(m.Get(f).List(), append(slices.Clip(above), f))
			m.Clear(f)
		case f.Message() != nil:
			s.message(m.Get(f).Message(), append(slices.Clip(above), f))
		}
	}
}

func (s *splitter) list(rows protoreflect.List, at path) {
	var to protoreflect.List // in the last part
	headers := headerBytes * len(at)
	s.room -= headers
	for i := range rows.Len() {
		row := rows.Get(i)
		size := rowSize(at[len(at)-1], row)
		if size > s.room {
			s.parts = append(s.parts, new(pb.Certificate))
			s.room, to = s.maxBytes-headers, nil
		}
		if to == nil {
			to = at.listIn(s.parts[len(s.parts)-1])
		}
		s.room -= size
		to.Append(row)
	}
}

func (p path) listIn(c *pb.Certificate) protoreflect.List {
	m := c.ProtoReflect()
	for _, f := range p[:len(p)-1] {
		m = m.Mutable(f).Message()
	}
	return m.Mutable(p[len(p)-1]).List()
}

// rowSize returns at least the bytes that a row adds to its message.
func rowSize(f protoreflect.FieldDescriptor, row protoreflect.Value) int {
	switch f.Kind() {
	case protoreflect.MessageKind:
		return protowire.SizeTag(f.Number()) + protowire.SizeBytes(proto.Size(row.Message().Interface()))
	case protoreflect.StringKind:
		return protowire.SizeTag(f.Number()) + protowire.SizeBytes(len(row.String()))
	default:
		return protowire.SizeVarint(1<<64 - 1)
	}
}

// Merge adds the next part to a streamed certificate. Either may be nil. It is [proto.Merge] without
// the copying of every row, so it empties the part.
func Merge(whole, part *pb.Certificate) *pb.Certificate {
	if whole == nil || part == nil {
		return cmp.Or(whole, part)
	}
	whole.Classes, part.Classes = append(whole.Classes, part.Classes...), nil // as in Split, without reflection
	part.ProtoReflect().Range(func(f protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		if f.IsList() {
			rows, to := value.List(), whole.ProtoReflect().Mutable(f).List()
			for i := range rows.Len() {
				to.Append(rows.Get(i))
			}
			part.ProtoReflect().Clear(f)
		}
		return true
	})
	proto.Merge(whole, part)
	return whole
}
