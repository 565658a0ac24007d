package flow

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"
)

var (
	// ErrTooLarge reports a request over the limit of [Limited].
	ErrTooLarge = errors.New("the request is too large")
	// ErrUnreadable reports a request that breaks off, or cannot be unpacked or decoded.
	ErrUnreadable = errors.New("the request cannot be read")
)

// frames is how gRPC's transport reads a message. It is not part of gRPC's promised API.
type frames interface {
	ReadMessageHeader(header []byte) error
	Read(n int) (mem.BufferSlice, error)
	RecvCompress() string
}

// Limited returns a stream that refuses a request of over maxBytes before reading it.
//
// gRPC has one limit for all methods, and that must fit a large net. Health checks need neither a token
// nor a slot, so under that limit anyone could fill the server's memory with them. It also sends its
// refusal itself, with no reason and no word on retrying. With a release of gRPC whose transport
// differs, the stream is returned as it is, and a test fails.
func Limited(stream grpc.ServerStream, maxBytes int) grpc.ServerStream {
	if transport, ok := grpc.ServerTransportStreamFromContext(stream.Context()).(frames); ok {
		return limited{stream, transport, int64(maxBytes)}
	}
	return stream
}

type limited struct {
	grpc.ServerStream
	transport frames
	maxBytes  int64
}

func (s limited) RecvMsg(message any) error {
	data, err := s.read()
	if err != nil {
		return err
	}
	if empty, ok := message.(*emptypb.Empty); ok {
		empty.ProtoReflect().SetUnknown(data) // as decoding would, but without another copy
		return nil
	}
	return s.explain(proto.Unmarshal(data, message.(proto.Message)))
}

func (s limited) read() ([]byte, error) {
	var header [5]byte // whether the message is compressed, and its length
	if err := s.transport.ReadMessageHeader(header[:]); errors.Is(err, io.EOF) {
		return nil, io.EOF // there are no more messages
	} else if err != nil {
		return nil, s.explain(err)
	}
	length := int64(binary.BigEndian.Uint32(header[1:]))
	if length > s.maxBytes {
		return nil, s.tooLarge()
	}
	buffers, err := s.transport.Read(int(length))
	if err != nil {
		return nil, s.explain(err)
	}
	defer buffers.Free()
	if header[0] == 0 {
		return buffers.Materialize(), nil
	}
	compressed := buffers.Reader()
	defer compressed.Close()
	return s.unpack(compressed)
}

func (s limited) unpack(compressed io.Reader) ([]byte, error) {
	compressor := encoding.GetCompressor(s.transport.RecvCompress())
	if compressor == nil {
		return nil, s.explain(errors.New("it is compressed, but does not say how"))
	}
	reader, err := compressor.Decompress(compressed)
	if err != nil {
		return nil, s.explain(err)
	}
	if closer, ok := reader.(io.Closer); ok {
		defer closer.Close()
	}
	buffers, err := mem.ReadAll(io.LimitReader(reader, s.maxBytes+1), mem.DefaultBufferPool())
	defer buffers.Free()
	switch {
	case err != nil:
		return nil, s.explain(err)
	case int64(buffers.Len()) > s.maxBytes:
		return nil, s.tooLarge()
	}
	return buffers.Materialize(), nil
}

func (s limited) tooLarge() error {
	if s.maxBytes < 1<<20 && s.maxBytes%(1<<10) == 0 {
		return fmt.Errorf("%w: the server's limit is %d KiB", ErrTooLarge, s.maxBytes>>10)
	}
	return fmt.Errorf("%w: the server's limit is %d bytes", ErrTooLarge, s.maxBytes)
}

// explain blames the request for an error, unless the call has ended.
func (s limited) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case s.Context().Err() != nil:
		return s.Context().Err()
	default:
		return fmt.Errorf("%w: %s", ErrUnreadable, err.Error())
	}
}
