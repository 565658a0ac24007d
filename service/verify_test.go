package service

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func (f fixture) shopCertificate(t *testing.T) *pb.Certificate {
	return must(f.Decide(t.Context(), question(shop(), "ten", "2*five"))).GetResult().GetCertificate()
}

func ofMessage(certificate *pb.Certificate) *pb.VerifyRequest {
	return &pb.VerifyRequest{Source: &pb.VerifyRequest_File{File: shop()}, Proof: &pb.VerifyRequest_Certificate{Certificate: certificate}}
}

func ofFile(text string) *pb.VerifyRequest {
	return &pb.VerifyRequest{Source: &pb.VerifyRequest_File{File: shop()}, Proof: &pb.VerifyRequest_CertificateFile{CertificateFile: []byte(text)}}
}

func TestVerifyReadsFilesAsOtherToolsSaveThem(t *testing.T) {
	f := start(t)
	certificate := f.shopCertificate(t)
	plain := protojson.Format(certificate)
	for name, text := range map[string]string{
		"plain":           plain,
		"numeric enums":   protojson.MarshalOptions{UseEnumNumbers: true, EmitDefaultValues: true}.Format(certificate),
		"byte-order mark": "\uFEFF" + plain,
		"UTF-16":          must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)),
	} {
		if got := must(f.Verify(t.Context(), ofFile(text))); got.GetValidity() != pb.Validity_VALIDITY_VALID {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestCertificateThatFailsIsInvalid(t *testing.T) {
	f := start(t)
	altered := f.shopCertificate(t)
	altered.Claims[0].Right["five"] = 3
	otherRules := ofMessage(f.shopCertificate(t))
	otherRules.Relabel = []*pb.RelabelRule{{Pattern: "b", Label: "c"}}
	for name, request := range map[string]*pb.VerifyRequest{
		"message":     ofMessage(altered),
		"file":        ofFile(protojson.Format(altered)),
		"no claim":    ofFile(`{"version": 1}`),
		"other rules": otherRules,
	} {
		if got := must(f.Verify(t.Context(), request)); got.GetValidity() != pb.Validity_VALIDITY_INVALID || got.GetFault() == "" || got.GetClaims() != nil {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestMalformedCertificateFileIsABadRequest(t *testing.T) {
	f := start(t)
	for text, words := range map[string]string{
		``:                               "empty",
		`{"version": 1, "claims": [`:     "truncated",
		`{"version": 3, "news": 1}`:      "version 3",
		`{"version": 1, "unless": 1}`:    "unless",
		`{"version": 1, "version": 1}`:   `"version"`,
		`{"version": 1, "Claims": []}`:   "Claims",
		`{"version": 1, "claims": [{}]}`: "claims[0].relation",
		`{"version": 1, "claims": [{"relation": 7, "verdict": 1}]}`: "claims[0].relation",
		`{"version": 1, "claims": [{"relation": "RELATION_WEAK"}]}`: "RELATION_WEAK",
	} {
		_, err := f.Verify(t.Context(), ofFile(text))
		wantInvalid(t, err, "certificate_file", words)
	}
	_, err := f.Verify(t.Context(), parse[pb.VerifyRequest](`{SHOP}`))
	wantInvalid(t, err, "certificate", "no certificate")
}

func TestWhatACertificateSaysIsNeverIgnored(t *testing.T) {
	f := start(t)
	valid := f.shopCertificate(t)
	unknownField := []byte{0xf8, 0x01, 1}
	for _, c := range []struct {
		field string
		alter func(*pb.Certificate)
	}{
		{"certificate", func(c *pb.Certificate) { c.ProtoReflect().SetUnknown(unknownField) }},
		{"certificate.claims[0]", func(c *pb.Certificate) { c.Claims[0].ProtoReflect().SetUnknown(unknownField) }},
		{"certificate.answers[1]", func(c *pb.Certificate) { c.Answers[1].ProtoReflect().SetUnknown(unknownField) }},
		{"certificate.claims[0].depth", func(c *pb.Certificate) { c.Claims[0].ProtoReflect().SetUnknown([]byte{0x2a, 0}) }},
		{"certificate.claims[0].relation", func(c *pb.Certificate) { c.Claims[0].Relation = 4 }},
		{"certificate.claims[0].join[0].side", func(c *pb.Certificate) { c.Claims[0].Join[0].Side = 3 }},
		{"certificate", func(c *pb.Certificate) { c.Claims[0].Relation = 0 }},
		{"certificate", func(c *pb.Certificate) { c.Answers[0].Side = 0 }},
		{"certificate", func(c *pb.Certificate) { c.Version = 3 }},
	} {
		altered := proto.CloneOf(valid)
		c.alter(altered)
		_, err := f.Verify(t.Context(), ofMessage(altered))
		wantInvalid(t, err, c.field, "")
	}
}

func TestVerifyKeepsToItsBudget(t *testing.T) {
	f := start(t)
	crowded := ofFile(`{"version": 1, "lemmas": [` + strings.Repeat("{},", 100_000) + `{}]}`)
	crowded.Budget = &pb.Budget{MemoryBytes: 1 << 20}
	hurried := ofMessage(f.shopCertificate(t))
	hurried.Budget = parse[pb.Budget](`{"time": "0.000000001s"}`)
	for reason, request := range map[pb.Reason]*pb.VerifyRequest{pb.Reason_REASON_MEMORY: crowded, pb.Reason_REASON_TIME: hurried} {
		if got := must(f.Verify(t.Context(), request)); got.GetValidity() != pb.Validity_VALIDITY_UNKNOWN || got.GetReason() != reason {
			t.Errorf("got %v; want %v", got, reason)
		}
	}
}
