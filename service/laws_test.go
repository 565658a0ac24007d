package service

import (
	"fmt"
	"slices"
	"testing"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/internal/convert"
)

func (f fixture) wantProved(t *testing.T, certificate *pb.Certificate, claims int) {
	t.Helper()
	if got := must(f.Verify(t.Context(), ofMessage(certificate))); len(got.GetClaims()) != claims {
		t.Errorf("got %v; want %d claims", got, claims)
	}
}

func TestLevel(t *testing.T) {
	f := start(t)
	finite := must(f.Level(t.Context(), parse[pb.LevelRequest](`{SHOP, "left": {"text": "4*ten"}, "right": {"text": "4*five"}}`)))
	if finite.GetKind() != pb.LevelKind_LEVEL_KIND_EXACT || finite.GetAtLeast() != 1 || finite.GetAtMost() != 1 {
		t.Errorf("got %v; want level 1", finite)
	}
	f.wantProved(t, finite.GetCertificate(), 2)

	infinite := must(f.Level(t.Context(), parse[pb.LevelRequest](`{SHOP, "left": {"text": "ten"}, "right": {"text": "2*five"}}`)))
	if infinite.GetKind() != pb.LevelKind_LEVEL_KIND_INFINITE || infinite.AtLeast != nil || infinite.AtMost != nil {
		t.Errorf("got %v; want no bounds", infinite)
	}
	f.wantProved(t, infinite.GetCertificate(), 1)

	_, err := f.Level(t.Context(), parse[pb.LevelRequest](`{SHOP, "left": {}, "right": {}, "relation": "RELATION_RESOURCE_SIMILARITY"}`))
	wantInvalid(t, err, "relation", "")
}

func TestBasis(t *testing.T) {
	f := start(t)
	got := must(collect(f.Basis(t.Context(), parse[pb.BasisRequest](`{SHOP}`))))
	laws := convert.Each(got.GetLaws(), func(p *pb.Pair) string { return p.GetLeft().GetText() + " = " + p.GetRight().GetText() })
	if !slices.Equal(laws, []string{"bought = 0", "2*five = ten"}) || got.GetResult().GetCompleteness() == pb.Completeness_COMPLETENESS_CUT_SHORT {
		t.Errorf("the laws are %q, and the result is %v", laws, got.GetResult())
	}
	f.wantProved(t, got.GetResult().GetCertificate(), 2)

	distinct := must(collect(f.Basis(t.Context(), parse[pb.BasisRequest](`{"file": {"text": "tr a p ->\ntr b q ->"}}`))))
	wantWarning(t, distinct.GetResult().GetWarnings(), "a label of its own")

	_, err := collect(f.Basis(t.Context(), parse[pb.BasisRequest](`{SHOP, "max_size": -1}`)))
	wantInvalid(t, err, "max_size", "")
}

func TestSimplify(t *testing.T) {
	f := start(t)
	got := must(f.Simplify(t.Context(), parse[pb.SimplifyRequest](`{SHOP}`)))
	laws := convert.Each(got.GetReplacements(), (*pb.Replacement).GetText)
	slices.Sort(laws)
	if summary := fmt.Sprint(len(got.GetNet().GetPlaces()), len(got.GetNet().GetTransitions()), laws); summary != "2 1 [bought = 0 ten = 2*five]" {
		t.Errorf("the places, transitions and laws are %s", summary)
	}
	f.wantProved(t, got.GetCertificate(), 2)
}

func TestTimeBudgets(t *testing.T) {
	for _, c := range []struct {
		limits         Limits
		asked          string
		standard, want time.Duration
	}{
		{defaultLimits(), `{}`, 0, time.Minute},
		{defaultLimits(), `{}`, surveyTime, 8 * time.Second},
		{defaultLimits(), `{"time": "90s"}`, surveyTime, 90 * time.Second},
		{defaultLimits(), `{"time": "9000s"}`, 0, time.Hour},
		{Limits{DefaultTime: time.Hour, MaxTime: time.Second}, `{}`, surveyTime, time.Second},
		{localLimits(), `{}`, 0, 0},
		{localLimits(), `{}`, surveyTime, 8 * time.Second},
		{localLimits(), `{"time": "900000s"}`, 0, 250 * time.Hour},
	} {
		call := &call{server: &Server{config: Config{Limits: c.limits}}, spent: t.Context(), spend: func() {}, started: time.Now()}
		ctx, _, err := call.budget(parse[pb.Budget](c.asked), c.standard)
		var got time.Duration
		if deadline, ok := ctx.Deadline(); ok {
			got = deadline.Sub(call.started)
		}
		if err != nil || got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
