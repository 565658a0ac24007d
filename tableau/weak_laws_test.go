package tableau_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// hideSome makes about half of a random net's transitions silent.
func hideSome(r *rand.Rand, net *petri.Net) {
	for i := range net.Transitions {
		if r.IntN(2) == 0 {
			net.Transitions[i].Label = petri.Tau
		}
	}
}

func TestKnownWeakBases(t *testing.T) {
	for laws, net := range map[string]*petri.Net{
		// The signature of depth 1 would tell p from x, and the trap is to conclude p = 0.
		"p = x": families.Sketch("p x", "tau: p -> x", "a: x -> 0"),
		// Milner's second law, x + tau.x = tau.x, needs a search.
		"q = x; p = x": families.Sketch("p q x", "tau: p -> x", "a: p -> 0", "tau: q -> x", "a: x -> 0"),
		// A silent step that commits is no law.
		"": families.Sketch("p x", "tau: p -> x", "b: p -> 0", "a: x -> 0"),
	} {
		got := basis(t, net, tableau.BasisQuestion{Weak: true}, tableau.Options{})
		text := lawsText(net, got.Laws)
		if text != laws || got.Completeness != tableau.UpToSize || !got.Certificate.Claims[0].Weak {
			t.Errorf("got %q, %v; want %q", text, got.Completeness, laws)
		}
	}
}

func TestWhatBasisAndSimplifyRefuse(t *testing.T) {
	_, deep := tableau.Basis(t.Context(), shop, tableau.BasisQuestion{Weak: true, Depth: depth(1)}, tableau.Options{})
	keeping := tableau.SimplifyQuestion{Keep: &[]petri.Place{4}}
	_, lacking := tableau.Simplify(t.Context(), shop, keeping, tableau.Options{})
	for field, err := range map[string]error{"depth": deep, "keep": lacking} {
		if input, ok := errors.AsType[*tableau.InputError](err); !ok || input.Field != field {
			t.Errorf("got %v; want an error about %s", err, field)
		}
	}
}

// There is no budget, so this also shows that undecided pairs do not keep the search going.
func TestAWeakBasisAgreesWithTheDefinition(t *testing.T) {
	seen := tally{}
	brief := tableau.Options{Budget: tableau.Budget{Nodes: 2000, Memory: 16 << 20}} // silent firings take no nodes
	forRandomCases(t, 60, func(r *rand.Rand, c families.Case) {
		hideSome(r, c.Net)
		result := basis(t, c.Net, tableau.BasisQuestion{Weak: true, MaxSize: 2}, tableau.Options{})
		strata, normaliser := oracle.NewWeakStrata(c.Net, true), tableau.NewNormaliser(result.Laws)
		for _, law := range result.Laws {
			seen["law"]++
			if strata.Level(law.Left, law.Right, 2) < 2 {
				t.Errorf("%v is false", law)
			}
		}
		if (result.Completeness == tableau.CutShort) != (len(result.Unknown) > 0) {
			t.Errorf("it is %v, with the unknown pairs %v", result.Completeness, result.Unknown)
		}
		seen[result.Completeness.String()]++
		normal := slices.DeleteFunc(upTo(len(c.Net.Places), int(min(result.Size, 2))), func(m petri.Multiset) bool {
			rewritten, _ := normaliser.Normalise(t.Context(), m)
			return !rewritten.Equal(m)
		})
		for i, left := range normal {
			for _, right := range normal[:i] {
				q := tableau.Question{Left: left, Right: right, Weak: true}
				seen["apart"]++
				if strata.Level(left, right, 2) == 2 && check(t, c.Net, q, brief).Verdict == proof.Equivalent {
					t.Errorf("the laws %s miss %v = %v", lawsText(c.Net, result.Laws), left, right)
				}
			}
		}
	})
	seen.atLeast(t, 20, "law", "apart", tableau.UpToSize.String())
}

func simplifyAs(t *testing.T, net *petri.Net, q tableau.SimplifyQuestion) tableau.SimplifyResult {
	t.Helper()
	result, err := tableau.Simplify(t.Context(), net, q, nodes(2000))
	if err = errors.Join(err, result.Net.Validate()); err != nil {
		t.Fatal(err)
	}
	verify(t, net, result.Certificate)
	claims := result.Certificate.Claims
	if len(result.Net.Places)+len(result.Replacements) != len(net.Places) ||
		len(claims) != max(1, len(result.Replacements)) || claims[0].Weak != q.Weak {
		t.Fatalf("the replacements %v have the claims %v", result.Replacements, claims)
	}
	return result
}

func TestSimplifyKeepsAWorkflow(t *testing.T) {
	loop := families.Sketch("p start end", "a: start -> p", "b: start -> end", "a: p -> p", "b: p -> end")
	for _, c := range []struct {
		weak     bool
		net, out *petri.Net
	}{
		{ // neither end = 0 nor p = start may be used
			false,
			loop,
			loop,
		},
		{
			true,
			families.Sketch("start p q end", "tau: start -> p", "a: p -> q", "tau: q -> end"),
			families.Sketch("start end", "a: start -> end"),
		},
		{ // the loop would lead back into the source
			true,
			families.Sketch("start p q end", "tau: start -> p", "a: p -> p", "b: p -> q", "tau: q -> end"),
			families.Sketch("start p end", "tau: start -> p", "a: p -> p", "b: p -> end"),
		},
	} {
		for _, net := range []*petri.Net{c.net, c.out} {
			net.Initial, net.Final = families.Resource(net, "start"), families.Resource(net, "end")
		}
		got := simplifyAs(t, c.net, tableau.SimplifyQuestion{Weak: c.weak}).Net
		same := func(a, b petri.TransitionInfo) bool {
			return a.Label == b.Label && a.Pre.Equal(b.Pre) && a.Post.Equal(b.Post)
		}
		if !slices.Equal(got.Places, c.out.Places) || !slices.EqualFunc(got.Transitions, c.out.Transitions, same) ||
			!got.Initial.Equal(c.out.Initial) || !got.Final.Equal(c.out.Final) {
			t.Errorf("got %+v; want %+v", got, c.out)
		}
	}
}

func TestWeakSimplifyingLeavesOutCountsThatAreTooLarge(t *testing.T) {
	net := families.Sketch("p q r", "a: 0 -> 1000000*p", "tau: p -> 1000000*q", "tau: q -> 1000000*r", "b: r -> 0")
	if got := simplifyAs(t, net, tableau.SimplifyQuestion{Weak: true}); got.Reason != tableau.Overflow {
		t.Errorf("got %+v, because %v", got.Net, got.Reason)
	}
}

// watched adds transitions that show finishing, and the tokens on the places with these ids.
func watched(net *petri.Net, ids []string) *petri.Net {
	if finishing, err := net.WithFinish(); err == nil {
		net = finishing
	}
	out := *net
	for _, id := range ids {
		t := petri.TransitionInfo{ID: id, Label: petri.Label(id), Pre: families.Resource(net, id)}
		out.Transitions = append(slices.Clip(out.Transitions), t)
	}
	return &out
}

func TestSimplifyingKeepsWhatCanBeSeen(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 160, func(r *rand.Rand, c families.Case) {
		q, kept := tableau.SimplifyQuestion{Weak: r.IntN(4) > 0, MaxSize: 2}, []string(nil)
		hideSome(r, c.Net)
		c.Net.Initial = c.Left
		if r.IntN(2) == 0 {
			c.Net.Final = c.Right[:min(len(c.Right), 1+r.IntN(2))]
		}
		if p := r.IntN(3 * len(c.Net.Places)); p < len(c.Net.Places) {
			q.Keep, kept = &[]petri.Place{petri.Place(p)}, []string{c.Net.Places[p].ID}
		}
		result := simplifyAs(t, c.Net, q)
		final := petri.NewNames(result.Net).Format(result.Net.Final)
		if final != petri.NewNames(c.Net).Format(c.Net.Final) {
			t.Fatalf("the final marking became %s", final)
		}
		before, after := watched(c.Net, kept), watched(result.Net, kept)
		bisimilar := oracle.Bisimilar
		if q.Weak {
			bisimilar = oracle.WeaklyBisimilar
		}
		for _, m := range append([]petri.Multiset{c.Net.Initial}, upTo(len(c.Net.Places), 1)...) {
			mapped, _ := result.Map(m)
			same, decided := bisimilar(oracle.State{Net: before, Marking: oracle.Dense(m)},
				oracle.State{Net: after, Marking: oracle.Dense(mapped)}, 60)
			if decided && !same {
				t.Fatalf("%+v: from %v, it differs from %+v", q, m, result.Net)
			}
			if !decided || len(result.Replacements) == 0 {
				return
			}
		}
		seen["smaller"]++
		if len(before.Transitions) > len(c.Net.Transitions) {
			seen["smaller, and watched"]++
		}
		if len(result.Certificate.Lemmas) > 0 && q.Weak {
			seen["weak, by a search"]++
		}
	})
	seen.atLeast(t, 5, "smaller", "smaller, and watched", "weak, by a search")
}
