package petri_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

type vector [4]petri.Count

func (v vector) multiset() petri.Multiset {
	var m petri.Multiset
	for p, count := range v {
		if count > 0 {
			m = append(m, petri.Term{Place: petri.Place(p), Count: count})
		}
	}
	return m
}

func TestMultisetsAgreeWithVectors(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	random := func(most int) (v vector) {
		for p := range v {
			v[p] = petri.Count(r.IntN(most+1) * r.IntN(2))
		}
		return v
	}
	for range 5000 {
		a, b, c := random(9), random(2), random(2)
		var sum, rest vector
		var sizeA, sizeB petri.Count
		for p := range a {
			sum[p], rest[p], sizeA, sizeB = a[p]+b[p], max(a[p]-b[p], 0), sizeA+a[p], sizeB+b[p]
		}
		m, n := a.multiset(), b.multiset()
		added, err := m.Add(n)
		if err != nil || !added.Equal(sum.multiset()) || !m.Sub(n).Equal(rest.multiset()) || m.Size() != sizeA ||
			m.Compare(n) != cmp.Or(cmp.Compare(sizeA, sizeB), slices.Compare(a[:], b[:])) {
			t.Fatalf("%v and %v", a, b)
		}
		for times, at, possible := petri.Count(1), a, true; times < 6; times++ {
			for p := range at {
				possible = possible && at[p] >= b[p]
				at[p] += c[p] - b[p]
			}
			got, err := m.Replace(n, c.multiset(), times)
			if (err == nil) != possible || possible && !got.Equal(at.multiset()) ||
				times == 1 && m.Covers(n) != possible {
				t.Fatalf("%v by %v in %v, %d times: %v, %v", b, c, a, times, got, err)
			}
		}
	}
}

func TestArithmeticNeverWraps(t *testing.T) {
	full, one := vector{math.MaxInt64, 1}.multiset(), vector{1}.multiset()
	_, add := full.Add(one)
	_, scale := full.Scale(2)
	_, replace := one.Replace(one, vector{1, 3}.multiset(), math.MaxInt64/2)
	_, build := petri.NewMultiset(full[0], one[0])
	for _, err := range []error{add, scale, replace, build} {
		if !errors.Is(err, petri.ErrOverflow) {
			t.Errorf("got %v", err)
		}
	}
	fuller := (vector{1, math.MaxInt64, math.MaxInt64}).multiset()
	if full.Size() != math.MaxInt64 || full.Compare(fuller) != -1 {
		t.Error("sizes beyond 63 bits are misordered")
	}
}

func oddNet() *petri.Net {
	return &petri.Net{
		Places: []petri.PlaceInfo{
			{ID: "p1", Name: "ten"}, {ID: "five"}, {ID: "p3", Name: "5 cent"}, {ID: "7"}, {ID: "@initial"},
			{ID: "a", Name: "twin"}, {ID: "b", Name: "twin"}, {ID: "c", Name: "five"}, {ID: "x\"\x1b+"},
			{ID: "вилка@1"},
		},
		Initial: petri.Multiset{{Place: 0, Count: 2}},
	}
}

func TestResourceSyntax(t *testing.T) {
	names := petri.NewNames(oddNet())
	for text, want := range map[string]string{
		"0": "0", " 2 five, ten ": "ten + 2*five", "p1+ten + 0*five + 0": "2*ten",
		"3 * @initial + five":   "6*ten + five",
		`2*"5 cent" + '5 cent'`: `3*"5 cent"`, `"7" + 2*7 + 2 7`: `5*"7"`, `"@initial"`: `"@initial"`, "a + c": "a + c",
		`"x\"\x1b+"`: `"x\"\x1b+"`, "вилка@1": `"вилка@1"`, "1000000000000000*five": "1000000000000000*five",
	} {
		if m, err := names.Parse(text); err != nil || names.Format(m) != want {
			t.Errorf("%s: got %s, %v; want %s", text, names.Format(m), err, want)
		}
	}
}

func TestResourceErrorsNameTheCauseAndThePlace(t *testing.T) {
	names := petri.NewNames(oddNet())
	for text, want := range map[string]string{
		"":                             "column 1 of \"\": expected a place",
		"ten +":                        "column 6",
		"ten + fiv":                    `column 7 of "ten + fiv": no place "fiv"; the nearest is "five"`,
		"twin":                         `2 places are named "twin"; use one of their ids: "a", "b"`,
		"ten five":                     "column 5",
		"7":                            "write it in quotes",
		"-1*ten":                       "not between 0 and 10^15",
		"99999999999999999999 ten":     "not between 0 and 10^15",
		"1000000000000000*five + five": "not between 1 and 10^15",
		`"ten`:                         "not closed",
		"1.5*five":                     "must be a whole number",
		"2five":                        "did you mean 2*five?",
		"@init":                        "is written @initial",
		"ten*2":                        "the count goes before the place",
	} {
		if _, err := names.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"2*five + ten", "2 five, '5 cent'", `"\x00"`, "@initial+0", "1e9*a"} {
		f.Add(seed, seed)
	}
	f.Fuzz(func(t *testing.T, text, id string) {
		net := oddNet()
		net.Places[2].ID = "p3" + id
		net.Places[1].Name = id
		names := petri.NewNames(net)
		m, _ := names.Parse(text)
		for _, want := range []petri.Multiset{m, {{Place: 1, Count: 1}, {Place: 2, Count: 2}}} {
			if got, err := names.Parse(names.Format(want)); err != nil || !got.Equal(want) {
				t.Fatalf("%v is written %s, which reads as %v, %v", want, names.Format(want), got, err)
			}
		}
	})
}

func rule(pattern, label string) petri.RelabelRule {
	return petri.RelabelRule{Pattern: pattern, Label: label}
}

func TestRelabel(t *testing.T) {
	net := &petri.Net{}
	for _, label := range []petri.Label{"t1", "t10", "take_3", "skip"} {
		net.Transitions = append(net.Transitions, petri.TransitionInfo{ID: string(label), Label: label})
	}
	rules := []petri.RelabelRule{rule("t|t1", "first"), rule(`(.*?)_\d+`, "$1"), rule("take", "again"),
		rule("sk.*?", "tau"), rule("skip", "late")}
	got, unused, err := net.Relabel(t.Context(), rules)
	if err != nil || !slices.Equal(got.Labels(), []petri.Label{"first", "t10", "take", "tau"}) ||
		!slices.Equal(unused, []petri.RelabelRule{rules[2], rules[4]}) || net.Transitions[0].Label != "t1" {
		t.Errorf("got %v with %v unused, %v", got.Labels(), unused, err)
	}
	if _, _, err := net.Relabel(t.Context(), []petri.RelabelRule{rule("t(1)", "$1x")}); err == nil {
		t.Error("an empty label is accepted")
	}
	for _, costly := range []petri.RelabelRule{rule(strings.Repeat("a{1000}", 3000), "x"),
		rule(".*", strings.Repeat("$0", 1_000_000))} {
		if _, _, err := net.Relabel(t.Context(), []petri.RelabelRule{costly}); !errors.Is(err, petri.ErrCostlyRules) {
			t.Errorf("got %v", err)
		}
	}
}

func TestValidate(t *testing.T) {
	p := []petri.PlaceInfo{{ID: "p"}, {ID: "q"}}
	for want, net := range map[string]petri.Net{
		"place number 1 has no id": {Places: []petri.PlaceInfo{{}}},
		`two transitions have the id "p"`: {Places: p,
			Transitions: []petri.TransitionInfo{{ID: "p", Label: "a"}, {ID: "p", Label: "a"}}},
		`transition "t" has no label`: {Transitions: []petri.TransitionInfo{{ID: "t"}}},
		`postset of transition "t"`: {Places: p,
			Transitions: []petri.TransitionInfo{{ID: "t", Label: "a", Post: petri.Multiset{{}}}}},
		"not in rising order": {Places: p, Initial: petri.Multiset{{Place: 1, Count: 1}, {Count: 1}}},
	} {
		if err := net.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
