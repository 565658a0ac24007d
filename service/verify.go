package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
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
	certificate, limits, err := certificateOf(ctx, request, proof.Limits{Memory: budget.Memory})
	if err == nil {
		err = c.replay(ctx, file.Net, certificate, convert.Rules(request.GetRelabel()), limits)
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

func (c *call) replay(ctx context.Context, net *petri.Net, certificate *proof.Certificate, rules []petri.RelabelRule, limits proof.Limits) error {
	if len(rules) > 0 && !slices.Equal(rules, certificate.Relabel) {
		return &proof.InvalidError{Fault: fmt.Sprintf("it records %s, but the request gives %s", describeRules(certificate.Relabel), describeRules(rules))}
	}
	// Any other fault in the rules is for the verifier to report.
	if _, err := c.relabel(ctx, net, certificate.Relabel); errors.Is(err, petri.ErrCostlyRules) {
		return invalid("certificate.relabel", errors.Unwrap(err))
	}
	return proof.Verify(ctx, net, certificate, limits)
}

func listClaims(response *pb.VerifyResponse, net *petri.Net, certificate *proof.Certificate) {
	response.Validity, response.Relabel = pb.Validity_VALIDITY_VALID, convert.RuleMessages(certificate.Relabel)
	room := packing{maxBytes: defaultResponseBytes}.room(response)
	if response.Claims = fitting(certificate.Claims, convert.For(net).ProvedClaim, room); len(response.Claims) < len(certificate.Claims) {
		response.Warnings = append(response.Warnings,
			fmt.Sprintf("all %d claims are proved, but only %d are listed", len(certificate.Claims), len(response.Claims)))
	}
}

// certificateOf reads a request's certificate, and returns what is left of the limits after that.
func certificateOf(ctx context.Context, request *pb.VerifyRequest, limits proof.Limits) (*proof.Certificate, proof.Limits, error) {
	switch source := request.GetProof().(type) {
	case *pb.VerifyRequest_Certificate:
		certificate, err := apicert.FromMessage(source.Certificate)
		if err != nil {
			return nil, limits, invalid("certificate", err)
		}
		return certificate, limits, nil
	case *pb.VerifyRequest_CertificateFile:
		certificate, size, err := readCertificate(ctx, source.CertificateFile, limits)
		if err != nil && !errors.Is(err, proof.ErrMemory) {
			err = cmp.Or(ctx.Err(), invalid("certificate_file", err))
		}
		if limits.Memory > 0 {
			limits.Memory = max(limits.Memory-size, 1) // zero would be no limit
		}
		return certificate, limits, err
	default:
		return nil, limits, invalidf("certificate", "the request has no certificate; give certificate or certificate_file")
	}
}

// readCertificate also takes UTF-16 and UTF-32, as a shell on Windows may save a file.
func readCertificate(ctx context.Context, data []byte, limits proof.Limits) (*proof.Certificate, proof.Bytes, error) {
	// No JSON in UTF-8 has a zero byte, and all JSON in a wider encoding does.
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		text, err := netfile.DecodeText(data)
		if err != nil {
			return nil, 0, err
		}
		data = []byte(text)
	}
	return proof.Read(ctx, data, limits)
}

func lateVerify(*pb.Statistics) proto.Message {
	return &pb.VerifyResponse{Validity: pb.Validity_VALIDITY_UNKNOWN, Reason: pb.Reason_REASON_TIME}
}
