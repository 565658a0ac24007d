package proof_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// wideNet has one loop on p that also marks that many other places.
func wideNet(width int) (*petri.Net, proof.Tokens) {
	p := petri.Multiset{{Place: 0, Count: 1}}
	loop := petri.TransitionInfo{ID: "t", Label: "a", Pre: p, Post: p}
	wide := &petri.Net{Places: []petri.PlaceInfo{{ID: "p"}}}
	others := proof.Tokens{}
	for i := 1; i <= width; i++ {
		wide.Places = append(wide.Places, petri.PlaceInfo{ID: fmt.Sprint("q", i)})
		loop.Post = append(loop.Post, petri.Term{Place: petri.Place(i), Count: 1})
		others[fmt.Sprint("q", i)] = 1
	}
	wide.Transitions = []petri.TransitionInfo{loop}
	return wide, others
}

func chainOfFirings(length int) (chain []proof.Formula) {
	fire := &proof.Fire{Label: "a"}
	for i := 1; i <= length; i++ {
		chain = append(chain, proof.Formula{Fire: fire})
		fire = &proof.Fire{Label: "a", Then: []proof.FormulaID{proof.FormulaID(i)}}
	}
	return chain
}

// A lemma shrinks each wide marking to one token, so only the frames and their spare room are large.
func TestDeepFramesOnWideMarkingsStayWithinTheMemoryLimit(t *testing.T) {
	const limit = 4 << 20
	wide, others := wideNet(2000)
	c := refutation(wide, petri.Multiset{{Place: 0, Count: 2}}, nil, chainOfFirings(3000)...)
	c.Lemmas = []proof.Lemma{{Left: others}}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := proof.Verify(t.Context(), wide, c, proof.Limits{Memory: limit})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, proof.ErrMemory) || allocated > 4*limit {
		t.Errorf("got %v after allocating %d bytes", err, allocated)
	}
}

// polled counts the looks at a context.
type polled struct {
	context.Context
	looks int
}

func (p *polled) Err() error {
	p.looks++
	return nil
}

func TestLoopsOverArcsLookAtTheContext(t *testing.T) {
	const rows = 200
	wide, _ := wideNet(10_000)
	c := &proof.Certificate{
		Version:  1,
		Claims:   []proof.Claim{{Verdict: proof.Equivalent}},
		Measures: make([]proof.Measure, rows),
	}
	ctx := &polled{Context: t.Context()}
	if err := proof.Verify(ctx, wide, c, proof.Limits{}); err != nil || ctx.looks < rows {
		t.Errorf("got %v after %d looks", err, ctx.looks)
	}
}

// Each claim stands for the whole initial marking, and a substitution copies that.
func TestTheClaimsOfAComparisonStayWithinTheMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	wide, _ := wideNet(2000)
	wide.Initial = wide.Transitions[0].Post
	c := claimAbout(nil, nil, nil, proof.Bisimilarity, true)
	c.Claims = slices.Repeat(c.Claims, 1000)
	c.Steps = []proof.Step{{Substitute: []proof.Substitution{{Place: "q1"}}}, {Glue: &proof.Glue{}}}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := proof.VerifyComparison(t.Context(), wide, wide, c, proof.Limits{Memory: limit})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, proof.ErrMemory) || allocated > 4*limit {
		t.Errorf("got %v after allocating %d bytes", err, allocated)
	}
}

func TestEachUseOfALongLabelIsPaidFor(t *testing.T) {
	const rows = 100
	long := families.Sketch("p", "a: p -> p")
	long.Transitions[0].Label = petri.Label(strings.Repeat("a", 1<<20))
	c := claimAbout(long, nil, nil, proof.Bisimilarity, true)
	c.Measures = make([]proof.Measure, rows)
	ctx := &polled{Context: t.Context()}
	if err := proof.Verify(ctx, long, c, proof.Limits{}); err != nil || ctx.looks < rows {
		t.Errorf("measures: got %v after %d looks", err, ctx.looks)
	}
	c.Measures, c.Steps = nil, []proof.Step{{}}
	for i := range rows {
		c.Steps[0].Shortcuts = append(c.Steps[0].Shortcuts, proof.Shortcut{ID: fmt.Sprint(i), Sequence: []string{"t1"}})
	}
	if err := proof.Verify(t.Context(), long, c, proof.Limits{Memory: 10 << 20}); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("shortcuts: got %v", err)
	}
}

func TestEmptyFoldsLookAtTheContext(t *testing.T) {
	const looks = 20
	c := claimAbout(net, nil, nil, proof.Bisimilarity, false)
	c.Lemmas, c.Classes = []proof.Lemma{{}}, []proof.ClassID{1}
	c.Steps = []proof.Step{{Quotient: &proof.Quotient{Folds: slices.Repeat([]proof.LemmaID{1}, 4096*looks)}}}
	ctx := &polled{Context: t.Context()}
	if err := proof.Verify(ctx, net, c, proof.Limits{}); err != nil || ctx.looks < looks {
		t.Errorf("got %v after %d looks", err, ctx.looks)
	}
}
