package service

import (
	"cmp"
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	defaultResponseBytes = 4 << 20 // what a gRPC client accepts unless told otherwise
	minResponseBytes     = 1 << 17 // has room for a batch of events, or for all warnings
	partBytes            = 1 << 20
	// spareBytes is for the warnings and the lengths that are added after a response is measured.
	spareBytes = 2 << 10
)

// packing fits a response into the messages that its client accepts.
type packing struct {
	maxBytes        int
	omitCertificate bool
}

// packingOf lets no message take more than a quarter of a call's memory, beyond gRPC's default size. A
// message repeats the ids of places, so it can be far larger than what it was made from.
func packingOf(request searchRequest, limits Limits) (packing, error) {
	maxBytes := cmp.Or(request.GetMaxResponseBytes(), defaultResponseBytes)
	if maxBytes < minResponseBytes {
		return packing{}, invalidf("max_response_bytes",
			"%d is less than the least allowed, %d", maxBytes, minResponseBytes)
	}
	if limits.MaxMemory > 0 {
		maxBytes = min(maxBytes, max(int64(limits.MaxMemory)/4, defaultResponseBytes))
	}
	return packing{maxBytes: int(min(maxBytes, math.MaxInt32)), omitCertificate: request.GetOmitCertificate()}, nil
}

// room returns the bytes that may still be added to a response.
func (p packing) room(response proto.Message) int {
	return p.maxBytes - spareBytes - proto.Size(response)
}

// attach returns the certificate if it fits beside the rest of a unary response, and else a warning.
func (p packing) attach(c *proof.Certificate, response proto.Message) (*pb.Certificate, []string) {
	if c == nil || p.omitCertificate {
		return nil, nil
	}
	message := apicert.ToMessage(c)
	if size := proto.Size(message); size > p.room(response) {
		return nil, p.leftOut(fmt.Sprintf("the certificate, of %d bytes,", size))
	}
	return message, nil
}

// divide is attach for a stream, in which parts of the certificate may go ahead of the result.
func (p packing) divide(
	c *proof.Certificate, result proto.Message,
) (parts []*pb.Certificate, rest *pb.Certificate, warnings []string) {
	if c == nil || p.omitCertificate {
		return nil, nil, nil
	}
	rest = apicert.ToMessage(c)
	if proto.Size(rest) <= min(partBytes, p.room(result)) {
		return nil, rest, nil
	}
	parts = apicert.Split(rest, min(partBytes, p.maxBytes-spareBytes))
	for _, part := range parts {
		if size := convert.FieldSize(part); size > p.maxBytes {
			return nil, nil, p.leftOut(fmt.Sprintf("the certificate, with a row of %d bytes,", size))
		}
	}
	return parts, rest, nil
}

func (p packing) leftOut(what string) []string {
	return []string{fmt.Sprintf("%s is left out to keep the response within %d bytes; "+
		"raise max_response_bytes, and the client's own limit", what, p.maxBytes)}
}

// shorten makes room by dropping an explanation's attack, and then its lines.
func (p packing) shorten(explanation *pb.Explanation, response proto.Message) []string {
	if p.room(response) >= 0 {
		return nil
	}
	explanation.Attack = nil
	if p.room(response) >= 0 {
		return p.leftOut("the explanation's attack")
	}
	explanation.Lines = nil
	return p.leftOut("the explanation")
}

// fitting converts the longest start of a list that fits in the room.
func fitting[A any, M proto.Message](list []A, message func(A) M, room int) (messages []M) {
	for _, element := range list {
		m := message(element)
		room -= convert.FieldSize(m)
		if room < 0 {
			break
		}
		messages = append(messages, m)
	}
	return messages
}
