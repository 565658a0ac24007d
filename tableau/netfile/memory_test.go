package netfile_test

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

// numbered repeats a text, with each # replaced by the number of the copy.
func numbered(text string, copies int) string {
	var out strings.Builder
	for i := range copies {
		out.WriteString(strings.ReplaceAll(text, "#", fmt.Sprintf("%x", i)))
	}
	return out.String()
}

// Each file is a fraction of the limit, and would take more than the limit to read.
func TestReadingKeepsToItsMemory(t *testing.T) {
	const limit = 4 << 20
	for name, text := range map[string]string{
		"arcs":         "tr t " + strings.Repeat("p ", 300_000) + "->",
		"read arcs":    "tr t " + strings.Repeat("p?1 ", 150_000) + "->",
		"places":       "tr t " + numbered("p# ", 80_000) + "->",
		"transitions":  numbered("tr t#\n", 60_000),
		"early labels": strings.Repeat("lb a b\n", 90_000) + "tr a",
		"LoLA":         "PLACE " + numbered("p#,", 80_000) + "p; MARKING;",
		"APT":          ".type PN\n.places p\n.transitions t\n.flows t: {" + strings.Repeat("p,", 300_000) + "p} -> {}",
		"JSON":         `{"transitions":[` + numbered(`{"id":"#"},`, 40_000) + `{"id":"t"}]}`,
		"attributes":   "<pnml " + strings.Repeat(`a=""`, 150_000) + "/>",
		"a node's parts": `<net><place id="p">` + strings.Repeat("<a "+numbered(`a#=""`, 100)+"/>", 900) +
			"</place></net>",
		"nets": "<pnml>" + strings.Repeat("<net/>", 100_000) + "</pnml>",
	} {
		data := []byte(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := netfile.Read(t.Context(), data, netfile.Options{MaxMemory: limit})
		runtime.ReadMemStats(&after)
		if len(data) > limit/6 || !errors.Is(err, netfile.ErrLimit) || !strings.Contains(err.Error(), "memory") {
			t.Errorf("%s, of %d bytes: got %v", name, len(data), err)
		}
		// This counts garbage too, of which encoding/xml makes much for each element.
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 3*limit && name != "nets" {
			t.Errorf("%s: the refusal took %d bytes", name, allocated)
		}
	}
}

func TestAnOrdinaryFileFitsALimitInProportion(t *testing.T) {
	for _, text := range []string{
		numbered("tr t# : a p# -> q#\n", 20_000),
		"<net>" + numbered(`<place id="p#"/><transition id="t#"/><arc id="a#" source="p#" target="t#"/>`, 10_000) + "</net>",
	} {
		if _, err := netfile.Read(t.Context(), []byte(text), netfile.Options{MaxMemory: 32 * len(text)}); err != nil {
			t.Errorf("%.30s: %v", text, err)
		}
	}
}

// A reader may be stopped at any of its lists, and must then neither panic nor give a part of the net.
func TestEveryLimitGivesTheNetOrARefusal(t *testing.T) {
	const n = 20
	for _, text := range []string{
		numbered("lb t# a\n", n) + numbered("tr t# p# -> q#\npl p# (1)\n", n),
		"PLACE " + numbered("p#,", n) + "p; MARKING p0: 1;" + numbered(" TRANSITION t# CONSUME p#: 1; PRODUCE p: 1;", n),
		".type PN\n.flows " + numbered("t#: {p#} -> {}\n", n) + ".places " + numbered("p# ", n) + "\n.transitions " +
			numbered("t# ", n),
		`{"initial":{"p13":1},"transitions":[` + numbered(`{"id":"t#","pre":{"p#":1}},`, n) + `{"id":"t"}],"places":[` +
			numbered(`{"id":"p#"},`, n) + `{"id":"p"}]}`,
		"<net>" + numbered(`<arc source="r#" target="t#"/><referencePlace id="r#" ref="p#"/><transition id="t#"/>`+
			`<place id="p#"><initialMarking><text>1</text></initialMarking></place>`, n) + "</net>",
	} {
		want, err := netfile.Read(t.Context(), []byte(text), netfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got *netfile.File
		for limit := 1; got == nil; limit += 50 {
			got, err = netfile.Read(t.Context(), []byte(text), netfile.Options{MaxMemory: limit})
			if err != nil && !errors.Is(err, netfile.ErrLimit) || err == nil && !reflect.DeepEqual(got, want) {
				t.Fatalf("%s within %d bytes: got %v, %v", want.Format, limit, got, err)
			}
		}
	}
}
