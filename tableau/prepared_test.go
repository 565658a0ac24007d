package tableau_test

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func prepare(t *testing.T, net *petri.Net, rules ...petri.RelabelRule) *tableau.Prepared {
	t.Helper()
	p, err := tableau.Prepare(t.Context(), net, rules)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

type results struct {
	check    tableau.Result
	level    tableau.LevelResult
	basis    tableau.BasisResult
	simplify tableau.SimplifyResult
	errs     [4]error
}

func (r results) timeless() results {
	r.check.Statistics.Elapsed, r.level.Statistics.Elapsed = 0, 0
	r.basis.Statistics.Elapsed, r.simplify.Statistics.Elapsed = 0, 0
	return r
}

func TestASharedNetAnswersAsAFreshOneDoes(t *testing.T) {
	rules := []petri.RelabelRule{{Pattern: "a[01]", Label: "a"}}
	c, ctx := families.Twins(families.Rand(2), 12, false), t.Context()
	level := tableau.LevelQuestion{Left: c.Left, Right: c.Right}
	basis, simplify := tableau.BasisQuestion{MaxSize: 1}, tableau.SimplifyQuestion{MaxSize: 1}
	shared := prepare(t, c.Net, rules...)
	var group sync.WaitGroup
	for _, limits := range []tableau.Budget{{Nodes: 10}, {Nodes: 5000}, {Memory: 3000}, {Memory: 40_000}} {
		var fresh results
		options := tableau.Options{Budget: limits, Relabel: rules}
		fresh.check, fresh.errs[0] = tableau.Check(ctx, c.Net, about(c), options)
		fresh.level, fresh.errs[1] = tableau.Level(ctx, c.Net, level, options)
		fresh.basis, fresh.errs[2] = tableau.Basis(ctx, c.Net, basis, options)
		fresh.simplify, fresh.errs[3] = tableau.Simplify(ctx, c.Net, simplify, options)
		if err := errors.Join(fresh.errs[:]...); err != nil {
			t.Fatal(err)
		}
		options.Relabel = nil
		for range 3 {
			group.Go(func() {
				var got results
				got.check, got.errs[0] = shared.Check(ctx, about(c), options)
				got.level, got.errs[1] = shared.Level(ctx, level, options)
				got.basis, got.errs[2] = shared.Basis(ctx, basis, options)
				got.simplify, got.errs[3] = shared.Simplify(ctx, simplify, options)
				if !reflect.DeepEqual(got.timeless(), fresh.timeless()) {
					t.Errorf("with %+v: got %+v, want %+v", limits, got, fresh)
				}
			})
		}
	}
	group.Wait()
}

func TestPrepareSettlesTheLabels(t *testing.T) {
	rules := []petri.RelabelRule{{Pattern: "a|b", Label: "c"}, {Pattern: "typo", Label: "d"}}
	p := prepare(t, identity, rules...)
	labels := p.Net().Labels()
	if !slices.Equal(labels, []petri.Label{"c"}) || !slices.Equal(p.UnusedRules(), rules[1:]) {
		t.Errorf("got the labels %v, and the unused rules %v", labels, p.UnusedRules())
	}
	for range 2 {
		result, err := p.Check(t.Context(), ask(identity, "X", "Y"), tableau.Options{})
		if err != nil || result.Verdict != yes {
			t.Fatal(result.Verdict, err)
		}
		verify(t, identity, result.Certificate)
		result.Certificate.Relabel[0].Pattern = "the caller's to change"
	}
	_, err := p.Check(t.Context(), tableau.Question{}, tableau.Options{Relabel: rules})
	if bad, ok := errors.AsType[*tableau.InputError](err); !ok || bad.Field != "relabel" {
		t.Errorf("further rules gave %v", err)
	}
}

func TestAContextThatEndsBeforeRelabelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	options := tableau.Options{Relabel: []petri.RelabelRule{{Pattern: "a|b", Label: "c"}}}
	if _, err := tableau.Prepare(ctx, identity, options.Relabel); !errors.Is(err, context.Canceled) {
		t.Errorf("Prepare gave %v", err)
	}
	if got, err := tableau.Check(ctx, identity, ask(identity, "X", "Y"), options); got.Reason != tableau.Cancelled {
		t.Errorf("Check gave %v, %v", got.Reason, err)
	}
	got, err := tableau.Simplify(ctx, identity, tableau.SimplifyQuestion{}, options)
	if err != nil || got.Reason != tableau.Cancelled {
		t.Fatalf("Simplify gave %v, %v", got.Reason, err)
	}
	if !slices.Equal(got.Net.Labels(), []petri.Label{"c"}) || !slices.Equal(got.Certificate.Relabel, options.Relabel) {
		t.Errorf("Simplify gave the labels %v under the rules %v", got.Net.Labels(), got.Certificate.Relabel)
	}
}

func TestBytesIsNearTheMemoryInUse(t *testing.T) {
	live := func() proof.Bytes {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return proof.Bytes(stats.HeapAlloc)
	}
	before := live()
	c := families.Automata(families.Rand(1), 1000, false)
	p := prepare(t, c.Net)
	if _, err := p.Check(t.Context(), about(c), tableau.Options{}); err != nil {
		t.Fatal(err)
	}
	if used, estimate := live()-before, p.Bytes(); estimate < used*2/3 || estimate > used*2 {
		t.Errorf("the estimate is %d bytes, and %d are in use", estimate, used)
	}
}
