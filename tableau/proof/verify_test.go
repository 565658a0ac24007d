package proof_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// X and Y are bisimilar and no more. P and Q are resource bisimilar.
var net = families.Sketch("X Y P Q", "a: X -> 0", "b: 2*X -> 0", "a: Y -> 0", "c: P -> P + Q", "c: Q -> 2*Q")

// sample has one claim of each kind: P = Q; X and Y are bisimilar; X and Y are not resource similar.
func sample() *proof.Certificate {
	once := func(side proof.Side, lemma proof.LemmaID) []proof.Rewrite {
		return []proof.Rewrite{{Side: side, Lemma: lemma, Times: 1}}
	}
	x, y := proof.Tokens{"X": 1}, proof.Tokens{"Y": 1}
	return &proof.Certificate{
		Version: proof.Version,
		Claims: []proof.Claim{
			{Left: proof.Tokens{"P": 3}, Right: proof.Tokens{"Q": 3}, Verdict: proof.Equivalent, Join: []proof.Rewrite{{Lemma: 1, Times: 3}}},
			{Relation: proof.Bisimilarity, Left: x, Right: y, Verdict: proof.Equivalent, Join: once(proof.Left, 2)},
			{Relation: proof.ResourceSimilarity, Left: x, Right: y, Verdict: proof.NotEquivalent, Formula: 1},
		},
		Lemmas: []proof.Lemma{{Left: proof.Tokens{"P": 1}, Right: proof.Tokens{"Q": 1}}, {Left: x, Right: y, Whole: true}},
		Answers: []proof.Answer{
			{Lemma: 1, Side: proof.Left, Attack: "t4", Answer: "t5", Join: once(proof.Left, 1)},
			{Lemma: 1, Side: proof.Right, Attack: "t5", Answer: "t4", Join: once(proof.Left, 1)},
			{Lemma: 2, Side: proof.Left, Attack: "t1", Answer: "t3"},
			{Lemma: 2, Side: proof.Right, Attack: "t3", Answer: "t1"},
		},
		Formulas: []proof.Formula{{Add: x, Fire: &proof.Fire{Label: "b"}}, {Fire: &proof.Fire{Label: "a", Then: []proof.FormulaID{1}}}},
	}
}

func TestEachFaultIsFoundAndNamed(t *testing.T) {
	if err := proof.Verify(t.Context(), net, sample(), proof.Limits{}); err != nil {
		t.Fatal(err)
	}
	type c = *proof.Certificate
	for want, spoil := range map[string]func(c){
		"claims nothing":                                 func(c c) { c.Claims = nil },
		"format version 3":                               func(c c) { c.Version = 3 },
		"relabel":                                        func(c c) { c.Relabel = []petri.RelabelRule{{Pattern: "("}} },
		`claim 1: the net has no place "Z"`:              func(c c) { c.Claims[0].Left["Z"] = 0 },
		"claim 1: the count -1 is negative":              func(c c) { c.Claims[0].Left["X"] = -1 },
		"claim 1: the two sides still differ":            func(c c) { c.Claims[0].Join[0].Times = 2 },
		"claim 1: step 1: lemma 1 does not apply":        func(c c) { c.Claims[0].Join[0].Times = 4 },
		"claim 1: step 1: lemma 1 is applied -1 times":   func(c c) { c.Claims[0].Join[0].Times = -1 },
		"claim 1: step 1: there is no lemma 3":           func(c c) { c.Claims[0].Join[0].Lemma = 3 },
		"claim 1: step 1: the side is neither":           func(c c) { c.Claims[0].Join[0].Side = 2 },
		"claim 1: step 1: lemma 1 holds only to depth":   func(c c) { c.Lemmas[0].Depth = new(proof.Depth(9)) },
		"claim 1: the verdict is neither":                func(c c) { c.Claims[0].Verdict = proof.Unknown },
		"claim 1: the relation is not known":             func(c c) { c.Claims[0].Relation = 3 },
		"claim 1: the depth -1 is out of range":          func(c c) { c.Claims[0].Depth = new(proof.Depth(-1)) },
		"claim 2: step 1: lemma 2 holds only of whole":   func(c c) { c.Claims[1].Relation = proof.ResourceSimilarity },
		"step 1: lemma 2 holds only of whole markings":   func(c c) { c.Claims[1].Left, c.Claims[1].Right = proof.Tokens{"X": 2}, proof.Tokens{"X": 1, "Y": 1} },
		`lemma 2: the attack by "t2" on the left has no`: func(c c) { c.Lemmas[1].Whole = false },
		`lemma 1: the attack by "t5" on the right`:       func(c c) { c.Answers[1] = c.Answers[0] },
		`answer 3: "t1" and "t2" have different labels`:  func(c c) { c.Answers[2].Answer = "t2" },
		`answer 3: the right cannot fire "t1"`:           func(c c) { c.Answers[2].Answer = "t1" },
		`answer 1: the net has no transition "t9"`:       func(c c) { c.Answers[0].Attack = "t9" },
		"answer 1: the two sides still differ":           func(c c) { c.Answers[0].Join = nil },
		"claim 3: formula 1 adds tokens, which":          func(c c) { c.Claims[2].Relation = proof.Bisimilarity },
		"claim 3: formula 2 adds tokens after a firing":  func(c c) { c.Claims[2].Formula = 2 },
		"claim 3: formula 1 is false of both sides":      func(c c) { c.Formulas[0].Add = nil },
		"claim 3: resource similarity has no depths":     func(c c) { c.Claims[2].Depth = new(proof.Depth(5)) },
		"claim 3: formula 1 looks deeper than 0":         func(c c) { c.Claims[2].Relation, c.Claims[2].Depth = 0, new(proof.Depth(0)) },
		"formula 2: there is no earlier formula 2":       func(c c) { c.Formulas[1].Fire.Then[0] = 2 },
		"formula 2: it must be exactly one of":           func(c c) { c.Formulas[1].Negate = 1 },
		"formula 2: there is no earlier measure 1":       func(c c) { c.Formulas[1] = proof.Formula{Distance: &proof.Distance{Measure: 1}} },
		"formula 2: the number of firings -1":            func(c c) { c.Formulas[1] = proof.Formula{Run: &proof.Run{Firings: -1}} },
		"measure 1: the net is not communication-free":   func(c c) { c.Measures = []proof.Measure{{}} },
	} {
		spoilt := sample()
		spoil(spoilt)
		err := proof.Verify(t.Context(), net, spoilt, proof.Limits{})
		if invalid, ok := errors.AsType[*proof.InvalidError](err); !ok || !strings.Contains(invalid.Fault, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// A loop needs no row only if the other side has its tokens too.
func TestALoopOnOneSideNeedsAnAnswer(t *testing.T) {
	loop := families.Sketch("p", "a: 2*p -> 2*p")
	for count, valid := range map[petri.Count]bool{1: false, 2: true} {
		sides := proof.Lemma{Left: proof.Tokens{"p": count + 1}, Right: proof.Tokens{"p": count}}
		c := &proof.Certificate{Version: proof.Version, Lemmas: []proof.Lemma{sides}, Claims: []proof.Claim{
			{Left: sides.Left, Right: sides.Right, Verdict: proof.Equivalent, Join: []proof.Rewrite{{Lemma: 1, Times: 1}}},
		}}
		if err := proof.Verify(t.Context(), loop, c, proof.Limits{}); (err == nil) != valid {
			t.Errorf("%d tokens: %v", count, err)
		}
	}
}

func TestAnEndlessCheckObeysItsLimits(t *testing.T) {
	grow := families.Sketch("p q heap key", "a: p -> q + heap", "a: q -> p", "a: heap + key -> 0")
	c := refutation(grow, families.Resource(grow, "p"), nil, proof.Formula{Halt: &proof.Run{Firings: 1e15}})
	if err := proof.Verify(t.Context(), grow, c, proof.Limits{Memory: 1e6}); !errors.Is(err, proof.ErrMemory) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if err := proof.Verify(ctx, grow, c, proof.Limits{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// An overflow shows nothing about the certificate, since another order of firings might avoid it.
func TestAnOverflowIsNeitherValidNorInvalid(t *testing.T) {
	flood := families.Sketch("p q key", "a: p -> 1000000000000000*q", "a: q + key -> 0")
	c := refutation(flood, families.Resource(flood, "10000*p"), nil, proof.Formula{Run: &proof.Run{Firings: 10_000}})
	if err := proof.Verify(t.Context(), flood, c, proof.Limits{}); !errors.Is(err, petri.ErrOverflow) {
		t.Errorf("got %v", err)
	}
	if err := proof.Verify(t.Context(), nil, c, proof.Limits{}); err == nil {
		t.Error("it is valid for no net at all")
	}
}

func stored(tb testing.TB) []byte {
	var file bytes.Buffer
	if err := sample().Write(&file); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestJSON(t *testing.T) {
	text := string(stored(t))
	for _, good := range []string{text, regexp.MustCompile(`"(\d+)"`).ReplaceAllString(text, " $1")} {
		if got, err := proof.Parse([]byte(good)); err != nil || !reflect.DeepEqual(got, sample()) {
			t.Fatalf("%s: got %+v, %v", good, got, err)
		}
	}
	for want, bad := range map[string]string{
		"empty":                  " ",
		"truncated":              text[:len(text)/2],
		"text follows":           text + "{}",
		"no format version":      "{}",
		"format version 3":       `{"version": 3, "future": true}`,
		`unknown field "dpeth"`:  strings.Replace(text, `"join"`, `"dpeth"`, 1),
		`found "RELATION_OTHER"`: strings.Replace(text, "RELATION_BISIMILARITY", "RELATION_OTHER", 1),
		`tokens on place "P"`:    strings.Replace(text, `"P":"3"`, `"P":1.5`, 1),
		`"right" is repeated`:    strings.Replace(text, `"verdict"`, `"right":{"P":"3"},"verdict"`, 1),
		`"P" is repeated`:        strings.Replace(text, `"P":"3"`, `"P":"1","P":"3"`, 1),
		`unknown field "riGht"`:  strings.Replace(text, `"verdict"`, `"riGht":{"P":"3"},"verdict"`, 1),
		`unknown field "claimſ"`: strings.Replace(text, `"lemmas"`, `"claimſ":[{}],"lemmas"`, 1),
		"byte 13":                `{"version": ?}`,
	} {
		if _, err := proof.Parse([]byte(bad)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
