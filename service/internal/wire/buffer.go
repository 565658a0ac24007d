// Package wire works on protobuf's binary form where generated messages would cost too much: it
// writes events without building their maps, and it sizes up a request before that is decoded.
package wire

import (
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

// Message returns an M that marshals to data, which must be the binary form of an M.
func Message[M any, P interface {
	*M
	proto.Message
}](data []byte) proto.Message {
	message := P(new(M))
	message.ProtoReflect().SetUnknown(data)
	return message
}

// buffer appends fields. As in proto3, it leaves out a scalar that is zero.
type buffer struct{ data []byte }

func (b *buffer) varint(field protowire.Number, value uint64) {
	if value != 0 {
		b.optional(field, value)
	}
}

func (b *buffer) optional(field protowire.Number, value uint64) {
	b.data = protowire.AppendVarint(protowire.AppendTag(b.data, field, protowire.VarintType), value)
}

func (b *buffer) text(field protowire.Number, value string) {
	if value != "" {
		b.data = protowire.AppendString(protowire.AppendTag(b.data, field, protowire.BytesType), value)
	}
}

// begin opens a message field, guessing that its length will take one byte.
func (b *buffer) begin(field protowire.Number) (start int) {
	b.data = append(protowire.AppendTag(b.data, field, protowire.BytesType), 0)
	return len(b.data)
}

func (b *buffer) end(start int) {
	length := len(b.data) - start
	if length < 0x80 {
		b.data[start-1] = byte(length)
		return
	}
	var scratch [10]byte
	b.data = slices.Replace(b.data, start-1, start, protowire.AppendVarint(scratch[:0], uint64(length))...)
}
