package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func verify(c *call, request *pb.VerifyRequest) (reply, error) {
	ctx, budget, err := c.budget(request.GetBudget(), 0)
	if err != nil {
		return nil, err
	}
	response := &pb.VerifyResponse{Validity: pb.Validity_VALIDITY_UNKNOWN}
	certificate, net, err := c.replay(ctx, request, budget.Memory)
	response.Warnings = c.warnings
	fault, isInvalid := errors.AsType[*proof.InvalidError](err)
	switch {
	case err == nil:
		listClaims(response, net, certificate)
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

// replay checks a request's certificate. The budget is for a certificate's file and the verifier together.
func (c *call) replay(
	ctx context.Context, request *pb.VerifyRequest, budget proof.Bytes,
) (*proof.Certificate, *loadedNet, error) {
	if request.GetProof() == nil {
		// A fault in the net comes first, as in every other RPC.
		_, err := c.load(ctx, sourceOf(request))
		return nil, nil, cmp.Or(err,
			invalidf("certificate", "the request has no certificate; give certificate or certificate_file"))
	}
	certificate, size, err := c.certificateOf(ctx, request, budget)
	if err != nil {
		return nil, nil, err
	}
	net, err := c.loadUnder(ctx, sourceOf(request), certificate)
	if err != nil {
		return nil, nil, err
	}
	if budget > 0 {
		budget = max(budget-size, 1) // zero would be no limit
	}
	// The verifier applies the rules itself, so that a verdict does not rest on this package.
	return certificate, net, proof.Verify(ctx, net.file.Net, certificate, proof.Limits{Memory: c.memory.within(budget)})
}

// loadUnder loads a net under a certificate's rules, which must be the request's if that has any.
func (c *call) loadUnder(ctx context.Context, source netSource, certificate *proof.Certificate) (*loadedNet, error) {
	demanded := source.rules
	source.rules = certificate.Relabel
	net, err := c.load(ctx, source)
	input, _ := errors.AsType[*tableau.InputError](err)
	badRules := input != nil && input.Field == "relabel"
	switch {
	case err != nil && !badRules:
		return nil, err
	case len(demanded) > 0 && !slices.Equal(demanded, certificate.Relabel):
		return nil, &proof.InvalidError{Fault: fmt.Sprintf("it records %s, but the request gives %s",
			describeRules(certificate.Relabel), describeRules(demanded))}
	case errors.Is(err, petri.ErrCostlyRules):
		return nil, invalid("certificate.relabel", input.Err)
	case badRules:
		return nil, &proof.InvalidError{Fault: "relabel: " + input.Err.Error()}
	}
	return net, nil
}

func describeRules(rules []petri.RelabelRule) string {
	const mostShown = 100
	if len(rules) == 0 {
		return "no relabelling"
	}
	texts := convert.Each(rules[:min(len(rules), mostShown)], func(rule petri.RelabelRule) string {
		return strconv.Quote(fmt.Sprintf("%.400s=%.400s", rule.Pattern, rule.Label))
	})
	return fmt.Sprintf("the relabelling %.400s", strings.Join(texts, ", "))
}

func listClaims(response *pb.VerifyResponse, net *loadedNet, certificate *proof.Certificate) {
	response.Validity, response.Relabel = pb.Validity_VALIDITY_VALID, convert.RuleMessages(certificate.Relabel)
	room := packing{maxBytes: defaultResponseBytes}.room(response)
	response.Claims = fitting(certificate.Claims, net.convert().ProvedClaim, room)
	if listed, all := len(response.Claims), len(certificate.Claims); listed < all {
		response.Warnings = append(response.Warnings,
			fmt.Sprintf("all %d claims are proved, but only %d are listed", all, listed))
	}
}

func lateVerify(statistics *pb.Statistics) proto.Message {
	return &pb.VerifyResponse{Validity: pb.Validity_VALIDITY_UNKNOWN, Reason: pb.Reason_REASON_TIME, Statistics: statistics}
}
