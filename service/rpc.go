package service

import (
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/wire"
	"github.com/resbisim/resbisim/tableau/proof"
)

// reply is the messages that end a call. The last one has the result.
type reply []proto.Message

// rpc is what sets one method apart from the others.
type rpc struct {
	name string
	// run answers an encoded request.
	run func(*call, []byte) (reply, error)
	// late makes the result "unknown" for a call whose time ends before run has an answer.
	// It is nil if the response cannot say that.
	late func(*pb.Statistics) proto.Message
	// batch turns what run has put in the outbox into a message. It is nil for a unary RPC.
	batch func([]byte) proto.Message
}

func rpcs() []rpc {
	return []rpc{
		{"Check", decoded(check), lateCheck, wire.Message[pb.CheckResponse]},
		{"Decide", decoded(decide), lateDecide, nil},
		{"Compare", decoded(compare), lateCompare, wire.Message[pb.CompareResponse]},
		{"Verify", decoded(verify), lateVerify, nil},
		{"Level", decoded(level), lateLevel, nil},
		{"Basis", decoded(basis), lateBasis, wire.Message[pb.BasisResponse]},
		{"Simplify", decoded(simplify), nil, nil},
		{"ReadNet", decoded(readNet), nil, nil},
	}
}

// describe declares every RPC as a stream, which is the same on the wire. For a unary method gRPC
// reads and decodes the request before any interceptor runs, so a client with no token, or with no
// place in the queue, could fill the server's memory.
func (s *Server) describe() *grpc.ServiceDesc {
	description := pb.TableauService_ServiceDesc
	description.Methods, description.Streams = nil, nil
	for _, method := range s.rpcs {
		description.Streams = append(description.Streams, grpc.StreamDesc{
			StreamName:    method.name,
			ServerStreams: true,
			Handler:       func(_ any, stream grpc.ServerStream) error { return toStatus(s.handle(method, stream)) },
		})
	}
	return &description
}

// decoded adapts a handler to take its request in binary form.
func decoded[M any, P interface {
	*M
	proto.Message
}](handler func(*call, P) (reply, error)) func(*call, []byte) (reply, error) {
	return func(c *call, data []byte) (reply, error) {
		request := P(new(M))
		if err := c.decode(data, request); err != nil {
			return nil, err
		}
		return handler(c, request)
	}
}

func (c *call) decode(data []byte, request proto.Message) error {
	const whole = "request"
	memory, fault := wire.Inspect(data, request.ProtoReflect().Descriptor())
	switch {
	case fault != nil && fault.Path == "":
		return invalidf(whole, "%s", fault.Problem)
	case fault != nil:
		return invalidf(fault.Path, "%s", fault.Problem)
	}
	if err := c.memory.hold(whole, "it", proof.Bytes(memory)); err != nil {
		return err
	}
	if err := proto.Unmarshal(data, request); err != nil {
		return invalid(whole, fmt.Errorf("it cannot be decoded: %w", err))
	}
	return nil
}
