package petri_test

import (
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

func TestSubtractionAndWholeNames(t *testing.T) {
	net := &petri.Net{Initial: petri.Multiset{{Place: 0, Count: 2}, {Place: 2, Count: 1}}}
	for i, name := range []string{
		"a", "b", "a-b", "start of case", "b - a", "2 a", "two of us", "two of us", "({x, y},{z})",
	} {
		net.Places = append(net.Places, petri.PlaceInfo{ID: "p" + string(rune('0'+i)), Name: name})
	}
	names := petri.NewNames(net)
	for text, want := range map[string]string{
		"@initial - a + b":      "a + b + a-b",
		"@initial -2*a":         "a-b",
		"@initial − a-b":        "2*a",
		"b - a + @initial":      "a + b + a-b",
		"2 @initial - @initial": "2*a + a-b",
		"a - a":                 "0",
		"a-b":                   "a-b",
		" start of case ":       `"start of case"`,
		"({x, y},{z})":          `"({x, y},{z})"`,
		"b - a":                 `"b - a"`,
		"2 a":                   "2*a",
	} {
		if m, err := names.Parse(text); err != nil || names.Format(m) != want {
			t.Errorf("%q: got %s, %v; want %s", text, names.Format(m), err, want)
		}
	}
	for text, want := range map[string]string{
		"@initial - 3*a":    `column 10 of "@initial - 3*a": the place a would go below zero: it has 2, and loses 3`,
		"0 - a":             "below zero",
		"a -":               "expected a place",
		"@initial-a":        "put a space before the minus",
		"b-a":               "put a space before the minus",
		"two of us":         "p6",
		"start of case + a": "no place",
	} {
		if m, err := names.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", text, m, err, want)
		}
	}
}
