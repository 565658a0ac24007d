package tableau_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// oddNet may have no places or transitions, empty presets, the largest counts, no visible label, and the
// ids that the library makes up for itself.
func oddNet(r *rand.Rand) *petri.Net {
	places := []string{"p", "first", "second", "first.p", "second.p", "c1"}
	transitions := []string{"t", "(t; u)", "u", "()", "@watch0", "first.t", "c1 a c2"}
	labels := []petri.Label{petri.Tau, "a", petri.Tau, "b"}[:1+r.IntN(4)]
	net := &petri.Net{}
	for _, i := range r.Perm(len(places))[:r.IntN(5)] {
		net.Places = append(net.Places, petri.PlaceInfo{ID: places[i], Name: places[r.IntN(len(places))]})
	}
	huge := r.IntN(3) == 0
	for _, i := range r.Perm(len(transitions))[:r.IntN(7)] {
		net.Transitions = append(net.Transitions, petri.TransitionInfo{
			ID: transitions[i], Label: labels[r.IntN(len(labels))],
			Pre: oddTokens(r, net, huge), Post: oddTokens(r, net, huge),
		})
	}
	net.Initial = oddTokens(r, net, huge)
	if r.IntN(3) == 0 {
		net.Final = oddTokens(r, net, huge)
	}
	return net
}

func oddTokens(r *rand.Rand, net *petri.Net, huge bool) (m petri.Multiset) {
	counts := []petri.Count{1, 1, 1, 2}
	if huge {
		counts = append(counts, 40_000_000, petri.MaxCount-1, petri.MaxCount)
	}
	for p := range petri.Place(len(net.Places)) {
		if r.IntN(len(net.Places)+1) == 0 {
			m = append(m, petri.Term{Place: p, Count: counts[r.IntN(len(counts))]})
		}
	}
	return m
}

// impatient is cancelled once it has been asked some number of times, which no clock could repeat.
type impatient struct {
	context.Context
	left int
}

func (c *impatient) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// oddCall asks one question, and returns a result without its statistics.
type oddCall func(context.Context, tableau.Options) (result any, err error)

func oddCalls(r *rand.Rand, first, second *petri.Net) map[string]oddCall {
	compared := tableau.CompareQuestion{Weak: r.IntN(2) == 0, Finish: len(first.Final) > 0 && len(second.Final) > 0}
	checked := tableau.Question{Left: first.Initial, Right: oddTokens(r, first, false), Weak: true}
	checked.Relation = proof.Relation(r.IntN(3))
	simplified := tableau.SimplifyQuestion{Weak: true, MaxSize: 2}
	if len(first.Places) > 0 && r.IntN(3) == 0 {
		simplified.Keep = &[]petri.Place{0}
	}
	return map[string]oddCall{
		"compare": func(ctx context.Context, options tableau.Options) (any, error) {
			got, err := tableau.Compare(ctx, first, second, compared, options)
			got.Statistics = event.Statistics{}
			return got, err
		},
		"check": func(ctx context.Context, options tableau.Options) (any, error) {
			got, err := tableau.Check(ctx, first, checked, options)
			got.Statistics = event.Statistics{}
			return got, err
		},
		"basis": func(ctx context.Context, options tableau.Options) (any, error) {
			got, err := tableau.Basis(ctx, first, tableau.BasisQuestion{Weak: true, MaxSize: 2}, options)
			got.Statistics = event.Statistics{}
			return got, err
		},
		"simplify": func(ctx context.Context, options tableau.Options) (any, error) {
			got, err := tableau.Simplify(ctx, first, simplified, options)
			got.Statistics = event.Statistics{}
			return got, err
		},
	}
}

// An error would be a fault of the library, since every input here is valid.
func TestOddNetsAndEarlyEndsGiveNoFaultAndTheSameResultTwice(t *testing.T) {
	for seed := range 400 * *seedFactor {
		r := families.Rand(uint64(seed))
		first, second := oddNet(r), oddNet(r)
		switch r.IntN(4) {
		case 0:
			second = first
		case 1:
			second = new(*first)
			second.Initial = oddTokens(r, first, false)
		case 2:
			first, second = families.Versions(r, "a", "b", petri.Tau)
		}
		limits := tableau.Budget{
			Nodes:  1 + r.Int64N(1<<r.IntN(10)),
			Memory: proof.Bytes(1 + r.IntN(1<<(13+r.IntN(10)))),
		}
		patience := r.IntN(1 << r.IntN(8))
		for name, call := range oddCalls(r, first, second) {
			run := func() any {
				defer func() {
					if p := recover(); p != nil {
						t.Errorf("seed %d, %s: panic: %v", seed, name, p)
					}
				}()
				result, err := call(&impatient{context.Background(), patience}, tableau.Options{Budget: limits})
				if err != nil {
					t.Errorf("seed %d, %s: %v\n%s", seed, name, err, sketchBoth(first, second))
				}
				return result
			}
			if one, other := run(), run(); !reflect.DeepEqual(one, other) {
				t.Errorf("seed %d, %s: got %+v\nand then %+v", seed, name, one, other)
			}
		}
	}
}
