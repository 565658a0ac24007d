package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"unicode/utf8"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/proof"
)

// certificateOf reads a request's certificate, and returns how much of the budget that took.
func (c *call) certificateOf(
	ctx context.Context, request *pb.VerifyRequest, budget proof.Bytes,
) (*proof.Certificate, proof.Bytes, error) {
	if message := request.GetCertificate(); message != nil {
		// The library's form is no larger than the decoded request, which is all that is held so far.
		if err := c.memory.hold("certificate", "it", c.memory.held); err != nil {
			return nil, 0, err
		}
		certificate, err := apicert.FromMessage(message)
		if err != nil {
			return nil, 0, invalid("certificate", err)
		}
		return certificate, 0, nil
	}
	const field = "certificate_file"
	data, err := c.toUTF8(field, request.GetCertificateFile())
	if err != nil {
		return nil, 0, err
	}
	certificate, size, err := proof.Read(ctx, data, proof.Limits{Memory: c.memory.within(budget)})
	switch {
	case errors.Is(err, proof.ErrMemory):
		return nil, 0, err
	case err != nil:
		return nil, 0, cmp.Or(ctx.Err(), invalid(field, err))
	}
	return certificate, size, c.memory.hold(field, "it", size)
}

// toUTF8 takes JSON in UTF-16 or UTF-32 too, as a shell on Windows may save it.
func (c *call) toUTF8(field string, data []byte) ([]byte, error) {
	// No JSON in UTF-8 has a zero byte, and all JSON in a wider encoding does.
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		return data, nil
	}
	const copies = 6 // one byte may become three, which are then copied
	if err := c.memory.hold(field, "decoding it", copies*proof.Bytes(len(data))); err != nil {
		return nil, err
	}
	text, err := netfile.DecodeText(data)
	if err != nil {
		return nil, invalid(field, err)
	}
	return []byte(text), nil
}
