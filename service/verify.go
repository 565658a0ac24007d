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
	certificate, nets, err := c.replay(ctx, request, budget.Memory)
	response.Warnings = c.warnings
	fault, isInvalid := errors.AsType[*proof.InvalidError](err)
	switch {
	case err == nil:
		listClaims(response, nets, certificate)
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
) (*proof.Certificate, []*loadedNet, error) {
	if request.GetNoRelabel() && len(request.GetRelabel()) > 0 {
		return nil, nil, invalidf("no_relabel", "it demands no relabelling, and yet there are relabel rules")
	}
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
	nets, err := c.loadUnder(ctx, request, certificate)
	if err != nil {
		return nil, nil, err
	}
	if budget > 0 {
		budget = max(budget-size, 1) // zero would be no limit
	}
	limits := proof.Limits{Memory: c.memory.within(budget)}
	// The verifier applies the rules itself, so that a verdict does not rest on this package.
	if certificate.Compares() {
		return certificate, nets, proof.VerifyComparison(ctx, nets[0].file.Net, nets[1].file.Net, certificate, limits)
	}
	return certificate, nets, proof.Verify(ctx, nets[0].file.Net, certificate, limits)
}

// subjects returns the nets that a certificate is about, to be read as it says.
func subjects(request *pb.VerifyRequest, certificate *proof.Certificate) ([]netSource, error) {
	sources := []netSource{sourceOf(request)}
	second := sideOf("second", request.GetSecondNet(), request.GetSecondFile())
	switch given := request.GetSecond() != nil; {
	case certificate.Compares() && !given:
		return nil, invalidf(second.fileField, "the certificate compares two nets, so it needs both")
	case !certificate.Compares() && given:
		return nil, invalidf(second.field(), "the certificate is about one net, so it takes no second")
	case given:
		sources[0].role = "first"
		sources = append(sources, second)
	}
	weak := len(certificate.Claims) > 0 && certificate.Claims[0].Weak
	for i := range sources {
		sources[i].rules, sources[i].weak = certificate.Relabel, weak
	}
	return sources, nil
}

// loadUnder loads the nets under a certificate's rules, which must be the request's if that demands any, or none.
func (c *call) loadUnder(
	ctx context.Context, request *pb.VerifyRequest, certificate *proof.Certificate,
) ([]*loadedNet, error) {
	sources, err := subjects(request, certificate)
	if err != nil {
		return nil, err
	}
	nets, err := c.loadAll(ctx, sources...)
	input, _ := errors.AsType[*tableau.InputError](err)
	badRules := input != nil && input.Field == "relabel"
	demanded := convert.Rules(request.GetRelabel())
	switch {
	case err != nil && !badRules:
		return nil, err
	case (len(demanded) > 0 || request.GetNoRelabel()) && !slices.Equal(demanded, certificate.Relabel):
		return nil, &proof.InvalidError{Fault: fmt.Sprintf("it records %s, but the request gives %s",
			describeRules(certificate.Relabel), describeRules(demanded))}
	case errors.Is(err, petri.ErrCostlyRules):
		return nil, invalid("certificate.relabel", input.Err)
	case badRules:
		return nil, &proof.InvalidError{Fault: "relabel: " + input.Err.Error()}
	}
	return nets, nil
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

func listClaims(response *pb.VerifyResponse, nets []*loadedNet, certificate *proof.Certificate) {
	response.Validity, response.Relabel = pb.Validity_VALIDITY_VALID, convert.RuleMessages(certificate.Relabel)
	response.Finish = certificate.Finish
	describe := convert.ProvedComparison
	if !certificate.Compares() {
		describe = nets[0].convert().ProvedClaim
	}
	room := packing{maxBytes: defaultResponseBytes}.room(response)
	response.Claims = fitting(certificate.Claims, describe, room)
	if listed, all := len(response.Claims), len(certificate.Claims); listed < all {
		response.Warnings = append(response.Warnings,
			fmt.Sprintf("all %d claims are proved, but only %d are listed", all, listed))
	}
	matches := claimedMatches(certificate)
	matchMessage := func(m proof.Match) *pb.Match { return &pb.Match{First: m.First, Second: m.Second} }
	response.Matches = fitting(matches, matchMessage, packing{maxBytes: defaultResponseBytes}.room(response))
	if len(response.Matches) < len(matches) {
		response.Warnings = append(response.Warnings,
			fmt.Sprintf("%d pairs of places correspond, but only %d are listed", len(matches), len(response.Matches)))
	}
}

// claimedMatches returns the places that two nets share, if a claim is about every marking of those.
func claimedMatches(certificate *proof.Certificate) []proof.Match {
	everyMarking := func(c proof.Claim) bool { return c.Relation != proof.Bisimilarity }
	glue := slices.IndexFunc(certificate.Steps, func(s proof.Step) bool { return s.Glue != nil })
	if glue < 0 || !slices.ContainsFunc(certificate.Claims, everyMarking) {
		return nil
	}
	return certificate.Steps[glue].Glue.Matches
}

func lateVerify(statistics *pb.Statistics) proto.Message {
	return &pb.VerifyResponse{
		Validity:   pb.Validity_VALIDITY_UNKNOWN,
		Reason:     pb.Reason_REASON_TIME,
		Statistics: statistics,
	}
}
