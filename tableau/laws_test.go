package tableau_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func basis(t *testing.T, net *petri.Net, q tableau.BasisQuestion, options tableau.Options) tableau.BasisResult {
	t.Helper()
	var streamed []tableau.Pair
	q.OnLaw = func(law tableau.Pair) { streamed = append(streamed, law) }
	result, err := tableau.Basis(t.Context(), net, q, options)
	if err != nil {
		t.Fatal(err)
	}
	verify(t, net, result.Certificate)
	if lawsText(net, streamed) != lawsText(net, result.Laws) ||
		len(result.Certificate.Claims) != max(1, len(result.Laws)) {
		t.Fatalf("streamed %v and certified %v for the laws %v", streamed, result.Certificate.Claims, result.Laws)
	}
	return result
}

func lawsText(net *petri.Net, laws []tableau.Pair) string {
	names := petri.NewNames(net)
	var lines []string
	for _, law := range laws {
		lines = append(lines, names.Format(law.Left)+" = "+names.Format(law.Right))
	}
	return strings.Join(lines, "; ")
}

func TestKnownBases(t *testing.T) {
	ring := families.Sketch("p1 p2 p0", "a: p0 -> p1", "a: p1 -> p2", "a: p2 -> p0")
	for _, c := range []struct {
		net           *petri.Net
		q             tableau.BasisQuestion
		completeness  tableau.Completeness
		laws, classes int
		among         []string
	}{
		{shop, tableau.BasisQuestion{}, tableau.UpToSize, 2, 25, []string{"bought = 0; 2*five = ten"}},
		{similarOnly, tableau.BasisQuestion{MaxSize: 3}, tableau.UpToSize, 2, 50, []string{"X2 = Y2; X3 + Z = Y2"}},
		{identity, tableau.BasisQuestion{MaxSize: 4}, tableau.Complete, 0, 35, nil},
		{ring, tableau.BasisQuestion{}, tableau.Complete, 3, 2, []string{"p2 = p0; p1 = p0; 2*p0 = p0"}},
		{identity, tableau.BasisQuestion{Depth: depth(0)}, tableau.Complete, 3, 1, []string{"X = 0"}},
		{identity, tableau.BasisQuestion{Depth: depth(1)}, tableau.Complete, 6, 4, []string{"2*Z = Z", "X + Y = Z"}},
		{identity, tableau.BasisQuestion{Depth: depth(2)}, tableau.Complete, 9, 12,
			[]string{"3*Z = 2*Z", "2*X + 2*Y = 2*Z"}},
		{&petri.Net{}, tableau.BasisQuestion{}, tableau.Complete, 0, 1, nil},
	} {
		got := basis(t, c.net, c.q, tableau.Options{})
		text := lawsText(c.net, got.Laws)
		if got.Completeness != c.completeness || len(got.Laws) != c.laws || got.Classes != c.classes ||
			slices.ContainsFunc(c.among, func(law string) bool { return !strings.Contains(text, law) }) {
			t.Errorf("got %q in %d classes (completeness %d), want %+v", text, got.Classes, got.Completeness, c)
		}
	}
}

func upTo(places, size int) []petri.Multiset {
	all := []petri.Multiset{nil}
	for i := 0; i < len(all) && int(all[i].Size()) < size; i++ {
		for p := range places {
			m, _ := all[i].Add(petri.Multiset{{Place: petri.Place(p), Count: 1}})
			if !slices.ContainsFunc(all, m.Equal) {
				all = append(all, m)
			}
		}
	}
	return all
}

func TestABasisAgreesWithCheckingAllPairs(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 160, func(r *rand.Rand, c families.Case) {
		q := tableau.BasisQuestion{MaxSize: 2}
		if r.IntN(3) == 0 {
			q = tableau.BasisQuestion{Depth: depth(1 + r.IntN(2))}
		}
		result, size := basis(t, c.Net, q, nodes(200_000)), 2
		switch result.Completeness {
		case tableau.CutShort:
			return
		case tableau.Complete:
			seen["complete"]++
			size = 3
		case tableau.UpToSize:
			seen["up to size"]++
		}
		normaliser, all := tableau.NewNormaliser(result.Laws), upTo(len(c.Net.Places), size)
		for i, left := range all {
			for _, right := range all[:i] {
				a, _ := normaliser.Normalise(t.Context(), left)
				b, _ := normaliser.Normalise(t.Context(), right)
				verdict := check(t, c.Net, tableau.Question{Left: left, Right: right, Depth: q.Depth},
					nodes(200_000)).Verdict
				if verdict != proof.Unknown && a.Equal(b) != (verdict == proof.Equivalent) {
					t.Fatalf("%v and %v are %v, against the laws %s", left, right, verdict,
						lawsText(c.Net, result.Laws))
				}
			}
		}
	})
	seen.atLeast(t, 30, "complete", "up to size")
}

func TestABasisThatIsCutShortKeepsItsLaws(t *testing.T) {
	c := families.Twins(families.Rand(1), 100, true)
	whole := basis(t, c.Net, tableau.BasisQuestion{MaxSize: 1}, tableau.Options{})
	cut := basis(t, c.Net, tableau.BasisQuestion{MaxSize: 1}, nodes(whole.Statistics.Nodes-20))
	if cut.Completeness != tableau.CutShort || cut.Reason != tableau.OutOfNodes || cut.Size != 0 ||
		len(cut.Laws) == 0 || len(cut.Laws) >= len(whole.Laws) {
		t.Errorf("got %d of %d laws, size %d, reason %q", len(cut.Laws), len(whole.Laws), cut.Size, cut.Reason)
	}
}

func simplify(t *testing.T, net *petri.Net) tableau.SimplifyResult {
	t.Helper()
	result, err := tableau.Simplify(t.Context(), net, tableau.SimplifyQuestion{}, nodes(200_000))
	if err != nil {
		t.Fatal(err)
	}
	verify(t, net, result.Certificate)
	if err := result.Net.Validate(); err != nil || len(result.Net.Places)+len(result.Replacements) != len(net.Places) {
		t.Fatalf("%d places and %d replacements for %d places: %v", len(result.Net.Places), len(result.Replacements),
			len(net.Places), err)
	}
	return result
}

func TestSimplifyShop(t *testing.T) {
	result := simplify(t, shop)
	mapped, err := result.Map(families.Resource(shop, "3*ten + five + bought + shop"))
	want := families.Sketch("shop five", "b: shop + 4*five -> 0")
	if got := result.Net; err != nil || !slices.Equal(got.Places, want.Places) || len(got.Transitions) != 1 ||
		!got.Transitions[0].Pre.Equal(want.Transitions[0].Pre) || len(got.Transitions[0].Post) > 0 ||
		!mapped.Equal(families.Resource(want, "shop + 7*five")) {
		t.Errorf("got %+v, and the marking %v, %v", got, mapped, err)
	}
}

func TestSimplifyRemovesOneOfEachTwin(t *testing.T) {
	left := map[string]bool{}
	for _, p := range simplify(t, families.Twins(families.Rand(2), 40, true).Net).Net.Places {
		if base := strings.TrimSuffix(p.ID, "_"); left[base] {
			t.Errorf("both twins of %s remain", base)
		} else {
			left[base] = true
		}
	}
}

func TestSimplifyUsesTheLawsThatItHadWhenABudgetEnded(t *testing.T) {
	net := families.Twins(families.Rand(1), 20, true).Net
	whole := simplify(t, net).Statistics
	for want, limits := range map[tableau.Reason]tableau.Budget{tableau.OutOfNodes: {Nodes: whole.Nodes / 2},
		tableau.OutOfMemory: {Memory: whole.Memory / 2}} {
		got, err := tableau.Simplify(t.Context(), net, tableau.SimplifyQuestion{}, tableau.Options{Budget: limits})
		if err != nil || got.Reason != want || got.Completeness != tableau.CutShort || len(got.Replacements) < 20 {
			t.Errorf("%+v: %d replacements, because %v, %v", limits, len(got.Replacements), got.Reason, err)
		}
	}
}

func TestASimplifiedNetIsBisimilarToItsOriginal(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 400, func(_ *rand.Rand, c families.Case) {
		c.Net.Initial = c.Left
		result := simplify(t, c.Net)
		if mapped, err := result.Map(c.Left); err != nil || !mapped.Equal(result.Net.Initial) {
			t.Errorf("the initial marking maps to %v, %v, but became %v", mapped, err, result.Net.Initial)
		}
		bisimilar, decided := oracle.Bisimilar(oracle.State{Net: c.Net, Marking: oracle.Dense(c.Left)},
			oracle.State{Net: result.Net, Marking: oracle.Dense(result.Net.Initial)}, 200)
		if decided && !bisimilar {
			t.Errorf("not bisimilar to %+v", result.Net)
		}
		if decided && len(result.Replacements) > 0 {
			seen["smaller"]++
		}
	})
	seen.atLeast(t, 40, "smaller")
}
