package flow

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"

	"google.golang.org/grpc"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"
)

// maxSmallBytes is far more than the name in a health check or a reflection request.
const maxSmallBytes = 4 << 10

// ErrNotSmall reports a request over the limit of [Small].
var ErrNotSmall = errors.New("the request is over this method's limit of 4 KiB")

// frames is how gRPC's transport reads a message. It is not part of gRPC's promised API.
type frames interface {
	ReadMessageHeader(header []byte) error
	Read(n int) (mem.BufferSlice, error)
}

// Small returns a stream that refuses a large request before reading it.
//
// gRPC has one limit for all methods, and that must fit a large net. Health checks need neither a
// token nor a slot, so under that limit anyone could fill the server's memory with them. With a
// release of gRPC whose transport differs, the stream is returned as it is, and a test fails.
func Small(stream grpc.ServerStream) grpc.ServerStream {
	if transport, ok := grpc.ServerTransportStreamFromContext(stream.Context()).(frames); ok {
		return small{stream, transport}
	}
	return stream
}

type small struct {
	grpc.ServerStream
	transport frames
}

func (s small) RecvMsg(message any) error {
	var header [5]byte // whether the message is compressed, and its length
	if err := s.transport.ReadMessageHeader(header[:]); err != nil {
		return err
	}
	length := binary.BigEndian.Uint32(header[1:])
	if length > maxSmallBytes {
		return ErrNotSmall
	}
	buffers, err := s.transport.Read(int(length))
	if err != nil {
		return err
	}
	defer buffers.Free()
	data := buffers.Materialize()
	if header[0] != 0 {
		if data, err = inflate(data); err != nil {
			return err
		}
	}
	return proto.Unmarshal(data, message.(proto.Message))
}

func inflate(data []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if data, err = io.ReadAll(io.LimitReader(reader, maxSmallBytes+1)); len(data) > maxSmallBytes {
		return nil, ErrNotSmall
	}
	return data, err
}
