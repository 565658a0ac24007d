package tableau_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func TestKnownBasesWithInfinitelyManyClasses(t *testing.T) {
	countdown := families.Sketch("p1 p2 p3", "a: p1 -> 0", "a: p2 -> p1", "a: p3 -> p2")
	seven := families.Sketch("p q r", "a: p -> 0", "a: q -> 6*p", "b: r -> r")
	server := families.Sketch("server job", "a: server -> server + job", "b: job -> 0")
	// The law r = loop + 5*q is beyond the sieve, and r has no norm, so the basis must not be called complete.
	hidden := families.Sketch("r loop q", "a: loop -> loop", "a: r -> r", "b: q -> 0", "b: r -> loop + 4*q")
	for _, c := range []struct {
		net      *petri.Net
		q        tableau.BasisQuestion
		complete bool
		laws     string
	}{
		{identity, tableau.BasisQuestion{Short: true}, true, ""},
		{countdown, tableau.BasisQuestion{Short: true}, true, "p2 = 2*p1; p3 = 3*p1"},
		{countdown, tableau.BasisQuestion{}, true, "p1 + p3 = 2*p2; p1 + p2 = p3; 2*p1 = p2; 3*p2 = 2*p3"},
		{countdown, tableau.BasisQuestion{Short: true, MaxSize: 1}, false, ""},
		{seven, tableau.BasisQuestion{}, true, "2*r = r; 7*p = q"},
		{seven, tableau.BasisQuestion{MaxSize: 6}, false, "2*r = r"},
		{hidden, tableau.BasisQuestion{MaxSize: 2}, false, "2*loop = loop; r + loop = r"},
		{server, tableau.BasisQuestion{Short: true}, true, "2*server = server"},
	} {
		got := basis(t, c.net, c.q, tableau.Options{})
		text := lawsText(c.net, got.Laws)
		if text != c.laws || (got.Completeness == tableau.Complete) != c.complete || got.Infinite != c.complete {
			t.Errorf("got %q, %v; want %+v", text, got.Completeness, c)
		}
	}
}

// The sides of these laws are too far apart for the search, whose lemmas rewrite larger to smaller.
func TestPrimesWithLargeCounts(t *testing.T) {
	net := families.Doubling(families.Rand(1), 40, true).Net
	short := basis(t, net, tableau.BasisQuestion{Short: true}, nodes(1000))
	last := short.Laws[len(short.Laws)-1].Right
	if short.Completeness != tableau.Complete || len(short.Laws) != len(net.Places)-1 || last.Size() != 1<<41-1 {
		t.Errorf("got %v: %s", short.Completeness, lawsText(net, short.Laws))
	}
	if got := simplify(t, net).Net; len(got.Places) != 1 {
		t.Errorf("simplifying left %v", got.Places)
	}
}

// communicationFree returns a random net, whose few labels make laws likely.
func communicationFree(r *rand.Rand) *petri.Net {
	net := &petri.Net{}
	places, labels, normed := 2+r.IntN(3), 1+r.IntN(3), r.IntN(3) == 0
	add := func(pre petri.Multiset, among int) {
		var terms []petri.Term
		for i := r.IntN(3); i > 0 && among > 0; i-- {
			terms = append(terms, petri.Term{Place: petri.Place(r.IntN(among)), Count: 1 + petri.Count(r.IntN(4)/3)})
		}
		post, _ := petri.NewMultiset(terms...)
		id, label := fmt.Sprint("t", len(net.Transitions)), petri.Label(fmt.Sprint("a", r.IntN(labels)))
		net.Transitions = append(net.Transitions, petri.TransitionInfo{ID: id, Label: label, Pre: pre, Post: post})
	}
	for p := range places {
		net.Places = append(net.Places, petri.PlaceInfo{ID: fmt.Sprint("p", p)})
		token := petri.Multiset{{Place: petri.Place(p), Count: 1}}
		if normed || r.IntN(2) == 0 {
			add(token, p)
		} else {
			add(token, places)
			t := &net.Transitions[len(net.Transitions)-1]
			t.Post, _ = t.Post.Add(petri.Multiset{{Place: petri.Place(max(p, r.IntN(places))), Count: 1}})
		}
		if r.IntN(2) == 0 {
			add(token, places)
		}
	}
	if !normed && r.IntN(6) == 0 {
		add(nil, places)
	}
	return net
}

// The sieve often stops at a size here, so the claim about larger resources rests on the argument alone.
func TestACompleteBasisTellsApartAllThatItDoesNotMerge(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 140, func(r *rand.Rand, _ families.Case) {
		net := communicationFree(r)
		q := tableau.BasisQuestion{MaxSize: petri.Count(r.IntN(3))}
		result := basis(t, net, q, nodes(200_000))
		short := basis(t, net, tableau.BasisQuestion{Short: true}, nodes(200_000))
		kind := "unnormed"
		if short.Size == 0 && short.Completeness == tableau.Complete {
			kind = "normed"
			wantPrimesApart(t, net, short.Laws)
		}
		seen[fmt.Sprint(kind, " ", result.Completeness, " ", q.MaxSize == 0)]++
		if result.Completeness != tableau.Complete {
			if kind == "normed" && q.MaxSize == 0 {
				t.Errorf("the basis of a normed net is %v:\n%s", result.Completeness, sketch(families.Case{Net: net}))
			}
			return
		}
		normaliser := tableau.NewNormaliser(result.Laws)
		wantApart(t, net, slices.DeleteFunc(upTo(len(net.Places), 4), func(m petri.Multiset) bool {
			normal, _ := normaliser.Normalise(t.Context(), m)
			return !normal.Equal(m)
		}))
		if slices.ContainsFunc(result.Laws, func(law tableau.Pair) bool { return law.Left.Compare(law.Right) <= 0 }) {
			t.Errorf("a law has its smaller side on the left: %s", lawsText(net, result.Laws))
		}
	})
	seen.atLeast(t, 8, "normed complete true", "normed complete false",
		"unnormed complete true", "unnormed complete false")
}

func wantPrimesApart(t *testing.T, net *petri.Net, laws []tableau.Pair) {
	t.Helper()
	wantApart(t, net, slices.DeleteFunc(upTo(len(net.Places), 3), func(m petri.Multiset) bool {
		return slices.ContainsFunc(laws, func(law tableau.Pair) bool { return m.Covers(law.Left) })
	}))
}

// wantApart sorts resources by their trees of firings, and asks the search where they differ too deep for that.
func wantApart(t *testing.T, net *petri.Net, resources []petri.Multiset) {
	t.Helper()
	const deepest = 4
	numbers, memo := map[string]int{}, [deepest + 1]map[oracle.Marking]int{{}, {}, {}, {}, {}}
	var treeOf func(m oracle.Marking, depth int) int
	treeOf = func(m oracle.Marking, depth int) int {
		if depth == 0 || memo[depth][m] != 0 {
			return memo[depth][m]
		}
		var moves []string
		for _, f := range oracle.Firings(net, m) {
			moves = append(moves, string(f.Label)+" "+strconv.Itoa(treeOf(f.To, depth-1)))
		}
		slices.Sort(moves)
		tree := strings.Join(slices.Compact(moves), ",")
		numbers[tree] = cmp.Or(numbers[tree], len(numbers)+1)
		memo[depth][m] = numbers[tree]
		return numbers[tree]
	}
	alike := map[int][]petri.Multiset{}
	for _, left := range resources {
		tree := treeOf(oracle.Dense(left), deepest)
		for _, right := range alike[tree] {
			if check(t, net, tableau.Question{Left: left, Right: right}, nodes(2000)).Verdict == proof.Equivalent {
				t.Fatalf("the basis misses a law of\n%s", sketch(families.Case{Net: net, Left: left, Right: right}))
			}
		}
		alike[tree] = append(alike[tree], left)
	}
}
