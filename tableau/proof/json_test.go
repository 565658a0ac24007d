package proof_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/proof"
)

func TestEverySpellingOpens(t *testing.T) {
	want := &proof.Certificate{
		Version: 1,
		Claims:  []proof.Claim{{Relation: proof.Bisimilarity, Verdict: proof.Equivalent, Left: proof.Tokens{"p": 1500}}},
		Lemmas:  []proof.Lemma{{Depth: new(proof.Depth(7))}, {}},
	}
	for _, text := range []string{
		`{"version":1,"claims":[{"relation":3,"verdict":1,"left":{"p":1.5e3}}],"lemmas":[{"depth":7},{"whole":false}]}`,
		`{"lemmas":[{"depth":"007"},null],"answers":null,"measures":[],"version":"1",
		  "claims":[{"relation":"RELATION_BISIMILARITY","verdict":"VERDICT_EQUIVALENT","l\u0065ft":{"\u0070":"1500"},"right":{}}]}`,
	} {
		for _, mark := range []string{"", "\uFEFF"} {
			if got, err := proof.Parse([]byte(mark + text)); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, %v", text, got, err)
			}
		}
	}
}

func TestAFaultIsNamedWithItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		`"claims":[{"verdict":1}]`:               "claims[0].relation (line 2, byte 37): it is missing",
		`"claims":[null]`:                        `claims[0] (line 2, byte 25): found "null" where an object belongs`,
		`"claims":[{"relation":0}]`:              `found "0" where a value such as`,
		`"answers":[{"side":null}]`:              `answers[0].side (line 2, byte 34): found "null"`,
		`"answers":[{"side":1,"lemma":-1}]`:      "a whole number from 0 to 2^32-1",
		`"formulas":[{"negate":4294967296}]`:     "a whole number from 0 to 2^32-1",
		`"lemmas":[{},{"depth":1e19}]`:           `lemmas[1].depth (line 2, byte 37): found "1e19" where a 64-bit integer`,
		`"lemmas":[{"depth":1e-99999999999}]`:    "a 64-bit integer",
		`"lemmas":[{"depth":010}]`:               "a 64-bit integer",
		`"lemmas":[{"depth":"1e2 "}]`:            "a 64-bit integer",
		`"lemmas":[{"whole":1}]`:                 "true or false",
		`"lemmas":[{},]`:                         `found "]" where an object belongs`,
		`"lemmas":[{} {}]`:                       "a comma",
		`"lemmas":{}`:                            "a list",
		`"relabel":[{"label":"\q"}]`:             "a well-formed string",
		`"lemmas":[{"left":{"p":1,"\u0070":1}}]`: `the key "p" is repeated`,
	} {
		_, err := proof.Parse([]byte("{\"version\":1\n," + text + "}"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	_, err := proof.Parse([]byte(`{"future": 1, "version": 99}`))
	if err == nil || !strings.Contains(err.Error(), "format version 99") {
		t.Errorf("got %v", err)
	}
}

func TestEveryPrefixIsTruncated(t *testing.T) {
	text := strings.TrimSpace(string(stored(t)))
	for n := 1; n < len(text); n++ {
		if _, err := proof.Parse([]byte(text[:n])); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("%s: got %v", text[:n], err)
		}
	}
}

func TestReadKeepsToItsLimits(t *testing.T) {
	const n, limit = 200_000, 1 << 20
	var places strings.Builder
	for i := range n {
		fmt.Fprintf(&places, `"%x":1,`, i)
	}
	for name, table := range map[string]string{
		"rows":     `"formulas":[` + strings.Repeat(`{},`, n) + `{}]`,
		"maps":     `"lemmas":[` + strings.Repeat(`{"left":{"p":1},"right":{"p":1}},`, n) + `{}]`,
		"pointers": `"formulas":[` + strings.Repeat(`{"run":{},"halt":{},"fire":{}},`, n) + `{}]`,
		"labels":   `"measures":[{"labels":[` + strings.Repeat(`"",`, n) + `""]}]`,
		"places":   `"lemmas":[{"left":{` + places.String() + `"p":1}}]`,
	} {
		data := []byte(`{"version":1,` + table + `}`)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := proof.Read(t.Context(), data, proof.Limits{Memory: limit})
		runtime.ReadMemStats(&after)
		// This counts garbage too, and a list that doubles leaves as much of that as it keeps.
		if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, proof.ErrMemory) || allocated > 3*limit {
			t.Errorf("%s: got %v after %d bytes", name, err, allocated)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, _, err := proof.Read(ctx, data, proof.Limits{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
