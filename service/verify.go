package service

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func verify(c *call, request *pb.VerifyRequest) (reply, error) {
	ctx, budget, err := c.budget(request.GetBudget(), 0)
	if err != nil {
		return nil, err
	}
	file, err := c.load(ctx, request)
	if err != nil {
		return nil, err
	}
	response := &pb.VerifyResponse{Validity: pb.Validity_VALIDITY_UNKNOWN}
	certificate, err := certificateOf(request, budget.Memory)
	if err == nil {
		err = c.replay(ctx, file.Net, certificate, convert.Rules(request.GetRelabel()), budget.Memory)
	}
	response.Warnings = c.warnings
	fault, isInvalid := errors.AsType[*proof.InvalidError](err)
	switch {
	case err == nil:
		listClaims(response, file.Net, certificate)
	case isInvalid:
		response.Validity, response.Fault = pb.Validity_VALIDITY_INVALID, clip(fault.Fault)
	case errors.Is(err, proof.ErrMemory):
		response.Reason = pb.Reason_REASON_MEMORY
	case errors.Is(err, petri.ErrOverflow):
		response.Reason = pb.Reason_REASON_OVERFLOW
	case errors.Is(err, context.DeadlineExceeded):
		response.Reason = pb.Reason_REASON_TIME
	default:
		return nil, err
	}
	return reply{response}, nil
}

func (c *call) replay(ctx context.Context, net *petri.Net, certificate *proof.Certificate, rules []petri.RelabelRule, memory proof.Bytes) error {
	if len(rules) > 0 && !slices.Equal(rules, certificate.Relabel) {
		return &proof.InvalidError{Fault: fmt.Sprintf("it records %s, but the request gives %s", describeRules(certificate.Relabel), describeRules(rules))}
	}
	// Any other fault in the rules is for the verifier to report.
	if _, err := c.relabel(ctx, net, certificate.Relabel); errors.Is(err, petri.ErrCostlyRules) {
		return invalid("certificate.relabel", errors.Unwrap(err))
	}
	return proof.Verify(ctx, net, certificate, proof.Limits{Memory: memory})
}

func listClaims(response *pb.VerifyResponse, net *petri.Net, certificate *proof.Certificate) {
	response.Validity, response.Relabel = pb.Validity_VALIDITY_VALID, convert.RuleMessages(certificate.Relabel)
	room := packing{maxBytes: defaultResponseBytes}.room(response)
	if response.Claims = fitting(certificate.Claims, convert.For(net).ProvedClaim, room); len(response.Claims) < len(certificate.Claims) {
		response.Warnings = append(response.Warnings,
			fmt.Sprintf("all %d claims are proved, but only %d are listed", len(certificate.Claims), len(response.Claims)))
	}
}

func certificateOf(request *pb.VerifyRequest, memory proof.Bytes) (*proof.Certificate, error) {
	field, message := "certificate", request.GetCertificate()
	switch source := request.GetProof().(type) {
	case nil:
		return nil, invalidf(field, "the request has no certificate; give certificate or certificate_file")
	case *pb.VerifyRequest_CertificateFile:
		field, message = "certificate_file", new(pb.Certificate)
		if memory > 0 && parsedSize(source.CertificateFile) > memory {
			return nil, proof.ErrMemory
		}
		if err := parseCertificate(source.CertificateFile, message); err != nil {
			return nil, invalid(field, err)
		}
	}
	certificate, err := convert.Certificate(message)
	if err != nil {
		return nil, invalid(field, err)
	}
	return certificate, nil
}

// parsedSize estimates the memory for a certificate file, most of which goes on objects and maps.
func parsedSize(data []byte) proof.Bytes {
	const bytesPerObject, bytesPerElement = 200, 24
	return proof.Bytes(len(data)) + bytesPerObject*proof.Bytes(bytes.Count(data, []byte("{"))) +
		bytesPerElement*proof.Bytes(bytes.Count(data, []byte(",")))
}

// parseCertificate takes protobuf's word for what a certificate file means, since clients in other
// languages write them. That parser also refuses a repeated key, which two readers could take in
// two ways.
func parseCertificate(data []byte, into *pb.Certificate) error {
	text, err := netfile.DecodeText(data)
	if err != nil {
		return err
	}
	data = []byte(text)
	if err = protojson.Unmarshal(data, into); err == nil {
		return nil
	}
	if _, plainer := proof.Parse(data); plainer != nil {
		return plainer
	}
	return fmt.Errorf("not a certificate: %w", err)
}

func lateVerify(*pb.Statistics) proto.Message {
	return &pb.VerifyResponse{Validity: pb.Validity_VALIDITY_UNKNOWN, Reason: pb.Reason_REASON_TIME}
}
