package tableau_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var seedFactor = flag.Int("seeds", 1, "multiply the number of random cases by this")

// The paper's four figures.
var (
	shop = families.Sketch("ten shop bought five",
		"b: shop + 2*ten -> bought", "b: shop + ten + 2*five -> bought", "b: shop + 4*five -> bought")
	notCongruent = families.Sketch("X Y", "a: X -> 0", "b: 2*X -> 0", "a: Y -> 0")
	similarOnly  = families.Sketch("X1 X2 X3 Z Y1 Y2",
		"a: X1 -> 0", "a: X1 -> X2", "b: X2 -> 0", "a: X1 -> X3", "b: X3 + Z -> 0", "a: Y1 -> 0", "a: Y1 -> Y2",
		"b: Y2 -> 0")
	identity = families.Sketch("X Y Z", "a: X -> 0", "b: Y -> 0", "a: Z -> 0", "b: Z -> 0")
)

func ask(net *petri.Net, left, right string) tableau.Question {
	return tableau.Question{Left: families.Resource(net, left), Right: families.Resource(net, right)}
}

func about(c families.Case) tableau.Question { return tableau.Question{Left: c.Left, Right: c.Right} }

func depth(d int) *proof.Depth { return new(proof.Depth(d)) }

func nodes(n int64) tableau.Options { return tableau.Options{Budget: tableau.Budget{Nodes: n}} }

// check also verifies the certificate afresh, and that it is about the question.
func check(t *testing.T, net *petri.Net, q tableau.Question, options tableau.Options) tableau.Result {
	t.Helper()
	result, err := tableau.Check(t.Context(), net, q, options)
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Explanation.Lines) == 0 {
		t.Fatal("there is no explanation")
	}
	if result.Verdict == proof.Unknown {
		if result.Reason == tableau.NoReason || result.Certificate != nil {
			t.Fatalf("unknown with reason %q and certificate %v", result.Reason, result.Certificate)
		}
		return result
	}
	verify(t, net, result.Certificate)
	c := result.Certificate.Claims[0]
	got := fmt.Sprint(len(result.Certificate.Claims), c.Relation, c.Left, c.Right, c.Verdict, c.Depth != nil)
	want := fmt.Sprint(1, q.Relation, proof.TokensOf(net, q.Left), proof.TokensOf(net, q.Right), result.Verdict,
		q.Depth != nil)
	if got != want {
		t.Fatalf("the certificate claims %s, want %s", got, want)
	}
	return result
}

func verify(t *testing.T, net *petri.Net, c *proof.Certificate) {
	t.Helper()
	if err := proof.Verify(t.Context(), net, c, proof.Limits{}); err != nil {
		t.Fatal(err)
	}
}

// forRandomCases runs a property on seeded small nets, and prints the first that breaks it.
func forRandomCases(t *testing.T, n int, property func(r *rand.Rand, c families.Case)) {
	t.Helper()
	if n *= *seedFactor; testing.Short() {
		n /= 4
	}
	for seed := range n {
		r := families.Rand(uint64(seed))
		c := families.Small(r, 1+r.IntN(4), seed%2 == 0)
		func() {
			defer func() {
				if t.Failed() {
					t.Logf("seed %d\n%s", seed, sketch(c))
				}
			}()
			if property(r, c); t.Failed() {
				t.FailNow()
			}
		}()
	}
}

func sketch(c families.Case) string {
	names := petri.NewNames(c.Net)
	var text strings.Builder
	fmt.Fprintf(&text, "%v: %s against %s\n", c.Net.Places, names.Format(c.Left), names.Format(c.Right))
	for _, t := range c.Net.Transitions {
		fmt.Fprintf(&text, "%s %s: %s -> %s\n", t.ID, t.Label, names.Format(t.Pre), names.Format(t.Post))
	}
	return text.String()
}

// tally guards a property against passing because its cases never came up.
type tally map[string]int

func (n tally) atLeast(t *testing.T, least int, kinds ...string) {
	t.Helper()
	if testing.Short() {
		least = (least + 7) / 8
	}
	for _, kind := range kinds {
		if n[kind] < least {
			t.Errorf("only %d cases were %q, want %d: %v", n[kind], kind, least, n)
		}
	}
}
