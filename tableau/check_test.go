package tableau_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const yes, no, unknown = proof.Equivalent, proof.NotEquivalent, proof.Unknown

// Section 3 of the paper: the three relations differ.
func TestThePapersExamples(t *testing.T) {
	for _, c := range []struct {
		net         *petri.Net
		left, right string
		want        [3]proof.Verdict // by relation
	}{
		{shop, "ten", "2*five", [3]proof.Verdict{yes, yes, yes}},
		{shop, "1000000000000000*five", "500000000000000*ten", [3]proof.Verdict{yes, yes, yes}},
		{shop, "ten", "five", [3]proof.Verdict{no, no, yes}},
		{notCongruent, "X", "Y", [3]proof.Verdict{no, no, yes}},
		{similarOnly, "X1", "Y1", [3]proof.Verdict{no, unknown, yes}},
		{similarOnly, "X3 + Z", "Y2", [3]proof.Verdict{yes, yes, yes}},
		{identity, "Z", "X + Y", [3]proof.Verdict{no, no, no}},
		{&petri.Net{}, "0", "0", [3]proof.Verdict{yes, yes, yes}},
	} {
		for relation, want := range c.want {
			q := ask(c.net, c.left, c.right)
			q.Relation = proof.Relation(relation)
			if got := check(t, c.net, q, nodes(20_000)).Verdict; got != want {
				t.Errorf("%s and %s under %v: got %v, want %v", c.left, c.right, q.Relation, got, want)
			}
		}
	}
}

func TestBisimilarityUsesLawsOnUnboundedNets(t *testing.T) {
	net := families.Sketch("X Y junk key", "a: X -> X + junk", "a: Y -> Y", "b: X + key -> 0")
	q := ask(net, "X", "Y")
	q.Relation = proof.Bisimilarity
	if got := check(t, net, q, nodes(1e6)).Verdict; got != yes {
		t.Errorf("got %v", got)
	}
}

func TestSimilarityFindsAContextThatNoSingleAttackAdds(t *testing.T) {
	net := families.Sketch("X Y X2 Y2 fuel", "a: X + 2*fuel -> X2", "a: Y + 2*fuel -> Y2", "b: X2 + 3*fuel -> 0",
		"b: Y2 + 4*fuel -> 0")
	q := ask(net, "X", "Y")
	q.Relation = proof.ResourceSimilarity
	result := check(t, net, q, nodes(1e5))
	if result.Verdict != no || !result.Explanation.Attack[0].Context.Equal(families.Resource(net, "5*fuel")) {
		t.Errorf("got %q", result.Explanation.Lines)
	}
}

// With distinct labels every attack has one answer, so the sides keep their difference. A place may
// then differ only if nothing uses its tokens up and both sides have all that is ever needed there.
func TestDistinctLabelsAreDecidedWithLittleWorkAtAnyCount(t *testing.T) {
	seen := tally{}
	forRandomCases(t, 1500, func(r *rand.Rand, c families.Case) {
		for i := range c.Net.Transitions {
			c.Net.Transitions[i].Label = petri.Label(c.Net.Transitions[i].ID)
		}
		many := petri.Multiset{{Place: petri.Place(r.IntN(len(c.Net.Places))), Count: 1 + petri.Count(r.Int64N(1e14))}}
		c.Left, _ = c.Left.Add(many)
		if r.IntN(4) > 0 {
			c.Right, _ = c.Right.Add(many)
		}
		want := yes
		for _, info := range c.Net.Transitions {
			for _, in := range info.Pre {
				l, r := c.Left.Count(in.Place), c.Right.Count(in.Place)
				if l != r && (in.Count > info.Post.Count(in.Place) || min(l, r) < in.Count) {
					want = no
				}
			}
		}
		result := check(t, c.Net, about(c), nodes(20_000))
		seen[want.String()]++
		if result.Verdict != want || len(result.Certificate.Lemmas)+len(result.Certificate.Formulas) > 64 {
			t.Errorf("got %v with %+v, want %v", result.Verdict, result.Certificate, want)
		}
	})
	seen.atLeast(t, 100, "equivalent", "not equivalent")
}

func TestLevelsBeyondReachGetBounds(t *testing.T) {
	c := families.Doubling(families.Rand(1), 40, false)
	result, err := tableau.Level(t.Context(), c.Net, tableau.LevelQuestion{Left: c.Left, Right: c.Right}, nodes(5000))
	if err != nil || result.Kind != tableau.LevelBounds || result.Reason != tableau.OutOfNodes || result.AtLeast < 3 ||
		*result.AtMost != 1<<41-1 {
		t.Fatalf("got %q, %v", result.Explanation.Lines, err)
	}
	verify(t, c.Net, result.Certificate)
	lower, upper := result.Certificate.Claims[0], result.Certificate.Claims[1]
	if lower.Verdict != yes || *lower.Depth != result.AtLeast || upper.Verdict != no ||
		*upper.Depth != *result.AtMost+1 {
		t.Errorf("the claims %+v and %+v are not the bounds", lower, upper)
	}
}

func TestADeepRefutationNeedsNoCallStack(t *testing.T) {
	const length = 100_000
	chain := &petri.Net{Places: []petri.PlaceInfo{{ID: "key"}}}
	for i := range length {
		chain.Places = append(chain.Places, petri.PlaceInfo{ID: fmt.Sprint("p", i)})
		step := petri.TransitionInfo{ID: fmt.Sprint("t", i), Label: "a",
			Pre: petri.Multiset{{Place: petri.Place(i + 1), Count: 1}}}
		chain.Transitions = append(chain.Transitions, step)
	}
	for i := range length - 1 {
		chain.Transitions[i].Post = chain.Transitions[i+1].Pre
	}
	chain.Transitions[length-1].Pre = families.Resource(chain, fmt.Sprint("key + p", length-1))
	if got := check(t, chain, ask(chain, "p0", "p1"), tableau.Options{}); got.Verdict != no {
		t.Errorf("got %v", got.Verdict)
	}
}

func TestAHighLevelIsExact(t *testing.T) {
	net := families.Sketch("p q", "a: p + q -> q")
	q := tableau.LevelQuestion{Left: families.Resource(net, "300*p + q"), Right: families.Resource(net, "301*p + q")}
	got, err := tableau.Level(t.Context(), net, q, tableau.Options{})
	if err != nil || got.Kind != tableau.LevelExact || got.AtLeast != 300 {
		t.Errorf("got %q, %v", got.Explanation.Lines, err)
	}
}

func TestEachBudgetGivesUnknownWithItsReason(t *testing.T) {
	hard := families.QBF(families.Rand(1), 26, false)
	for _, strategy := range []tableau.Strategy{tableau.Fast, tableau.Paper} {
		q := tableau.Question{Left: hard.Left, Right: hard.Right, Strategy: strategy}
		for want, limits := range map[tableau.Reason]tableau.Budget{
			tableau.OutOfTime: {Time: time.Nanosecond}, tableau.OutOfNodes: {Nodes: 300},
			tableau.OutOfMemory: {Memory: 200_000},
		} {
			got := check(t, hard.Net, q, tableau.Options{Budget: limits})
			if got.Verdict != unknown || got.Reason != want ||
				limits.Nodes > 0 && got.Statistics.Nodes != limits.Nodes ||
				limits.Memory > 0 && got.Statistics.Memory > limits.Memory {
				t.Errorf("strategy %d with %+v: %v, because %v, after %+v", strategy, limits, got.Verdict, got.Reason,
					got.Statistics)
			}
		}
		ctx, cancel := context.WithCancel(t.Context())
		got, err := tableau.Check(ctx, hard.Net, q,
			tableau.Options{Observer: event.ObserverFunc(func(event.Event) { cancel() })})
		if err != nil || got.Reason != tableau.Cancelled {
			t.Errorf("strategy %d, cancelled: %v, %v", strategy, got.Reason, err)
		}
	}
}

func TestCountsNeverWrap(t *testing.T) {
	// The two differ only after 10^15 firings, each of which needs 10^15 more tokens.
	net := families.Sketch("p fuel", "a: p + 1000000000000000*fuel -> 0")
	if got := check(t, net, ask(net, "999999999999999*p", "1000000000000000*p"), nodes(1000)); got.Verdict == yes {
		t.Errorf("got %v", got.Verdict)
	}
	// These two are bisimilar, but only through markings that grow without end.
	net = families.Sketch("p q heap",
		"a: p -> p + 1000000000000000*heap", "a: q -> q + 999999999999999*heap", "b: heap + p + q -> p + q",
		"c: 2*p -> 0")
	q := ask(net, "p", "q")
	q.Relation = proof.Bisimilarity
	if got := check(t, net, q, nodes(1e7)); got.Verdict != unknown || got.Reason != tableau.Overflow {
		t.Errorf("got %v, because %v", got.Verdict, got.Reason)
	}
}

func TestBadInputNamesItsField(t *testing.T) {
	good := ask(shop, "ten", "five")
	with := func(change func(*tableau.Question)) tableau.Question {
		q := good
		change(&q)
		return q
	}
	for _, c := range []struct {
		field   string
		net     *petri.Net
		q       tableau.Question
		options tableau.Options
	}{
		{field: "net", q: good},
		{field: "net", net: &petri.Net{Places: []petri.PlaceInfo{{ID: "p"}, {ID: "p"}}}},
		{field: "left", net: shop, q: tableau.Question{Left: petri.Multiset{{Place: 9, Count: 1}}}},
		{field: "right", net: shop, q: tableau.Question{Right: petri.Multiset{{Count: petri.MaxCount + 1}}}},
		{field: "relation", net: shop, q: tableau.Question{Relation: 9}},
		{field: "depth", net: shop, q: tableau.Question{Depth: depth(-1)}},
		{field: "depth", net: shop, q: with(func(q *tableau.Question) {
			q.Depth, q.Relation = depth(1),
				proof.ResourceSimilarity
		})},
		{field: "strategy", net: shop, q: with(func(q *tableau.Question) {
			q.Depth, q.Strategy = depth(1),
				tableau.Paper
		})},
		{field: "budget", net: shop, options: nodes(-1)},
		{field: "relabel", net: shop, options: tableau.Options{Relabel: []petri.RelabelRule{{Pattern: "(",
			Label: "x"}}}},
	} {
		_, err := tableau.Check(t.Context(), c.net, c.q, c.options)
		if bad, ok := errors.AsType[*tableau.InputError](err); !ok || bad.Field != c.field {
			t.Errorf("got %v, want an error about %s", err, c.field)
		}
	}
}

func TestACertificateRecordsItsRelabelling(t *testing.T) {
	rules := []petri.RelabelRule{{Pattern: "a|b", Label: "c"}}
	c := check(t, identity, ask(identity, "X", "Y"), tableau.Options{Relabel: rules}).Certificate
	if c.Claims[0].Verdict != yes || !slices.Equal(c.Relabel, rules) {
		t.Fatalf("got %+v", c)
	}
	if c.Relabel = nil; proof.Verify(t.Context(), identity, c, proof.Limits{}) == nil {
		t.Error("it is valid without its relabelling")
	}
}

func TestACertificateKeepsItsOwnDepth(t *testing.T) {
	q := ask(identity, "X", "Y")
	q.Depth = depth(0)
	c := check(t, identity, q, tableau.Options{}).Certificate
	*q.Depth++
	verify(t, identity, c)
}

func TestExplanationsAreShortAndPrintable(t *testing.T) {
	for _, family := range families.All {
		for _, wanted := range []bool{true, false} {
			c := family.Make(families.Rand(3), family.Sizes[1], wanted)
			for i := range c.Net.Places {
				c.Net.Places[i].Name = fmt.Sprint("\x1b[2J\n", i, strings.Repeat("long", 100))
			}
			e := check(t, c.Net, about(c), nodes(1e6)).Explanation
			text := strings.Join(e.Lines, " ")
			if len(e.Lines) > 15 || len(text) > 20_000 || strings.ContainsFunc(text, unicode.IsControl) ||
				len(e.Attack) > 60 {
				t.Errorf("%s: %d lines and %d positions: %q", family.Name, len(e.Lines), len(e.Attack), text)
			}
		}
	}
}
