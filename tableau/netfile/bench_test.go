package netfile_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/resbisim/resbisim/tableau/netfile"
)

// layouts has each format's text around, and for, the places and the transitions. A transition's
// arguments are its number, its label's, and those of three places.
var layouts = map[netfile.Format]struct{ start, place, middle, transition, end string }{
	netfile.PNML: {
		`<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><net id="n"><page id="g">`,
		`<place id="p%[1]d"><name><text>place %[1]d</text></name><graphics><position x="10" y="20"/></graphics></place>` + "\n", "",
		`<transition id="t%[1]d"><name><text>a%[2]d</text></name></transition>
		<arc id="x%[1]d" source="p%[3]d" target="t%[1]d"><inscription><text>2</text></inscription></arc>
		<arc id="y%[1]d" source="p%[4]d" target="t%[1]d"/><arc id="z%[1]d" source="t%[1]d" target="p%[5]d"/>` + "\n",
		"</page></net></pnml>",
	},
	netfile.Tina: {"net n\n", "pl p%d\n", "", "tr t%d : a%d p%d*2 p%d -> p%d\n", ""},
	netfile.LoLA: {"PLACE\n", "p%d;\n", "MARKING;\n", "TRANSITION t%d {a%d} CONSUME p%d:2, p%d; PRODUCE p%d;\n", ""},
	netfile.APT:  {".places\n", "p%d\n", "", ".transitions t%[1]d[label=\"a%[2]d\"] .flows t%[1]d: {2*p%[3]d, p%[4]d} -> {p%[5]d}\n", ""},
	netfile.JSON: {
		`{"places": [`, `{"id": "p%d"},` + "\n", `], "transitions": [`,
		`{"id": "t%d", "label": "a%d", "pre": {"p%d": 2, "p%d": 1}, "post": {"p%d": 1}},` + "\n", "]}",
	},
}

// generate writes a net with n places and n transitions, whose arcs are scattered over the places.
func generate(format netfile.Format, n int) string {
	if format == netfile.Aut {
		return automaton(n, n)
	}
	layout := layouts[format]
	var places, transitions strings.Builder
	for i := range n {
		fmt.Fprintf(&places, layout.place, i)
		from := i * 7919 % n
		fmt.Fprintf(&transitions, layout.transition, i, i%100, from, (from+n/2)%n, i*104729%n)
	}
	return layout.start + strings.TrimSuffix(places.String(), ",\n") + layout.middle + strings.TrimSuffix(transitions.String(), ",\n") + layout.end
}

func automaton(states, edges int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "des (0,%d,%d)\n", edges, states)
	for i := range edges {
		fmt.Fprintf(&text, "(%d,\"a%d\",%d)\n", i*states/edges, i%100, i*104729%states)
	}
	return text.String()
}

// BenchmarkAutomaton reads one automaton of 60,000 states and 450,000 edges in several formats.
func BenchmarkAutomaton(b *testing.B) {
	text := automaton(60_000, 450_000)
	net := read(b, text, netfile.Options{}).Net
	for _, format := range append([]netfile.Format{netfile.Aut}, writtenFormats...) {
		b.Run(string(format), func(b *testing.B) {
			data := []byte(text)
			if format != netfile.Aut {
				data = []byte(write(b, net, format))
			}
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				timeRead(b, data)
			}
		})
	}
}

func ofSize(format netfile.Format, megabytes int) []byte {
	const sample = 10_000
	n := sample * megabytes * 1e6 / len(generate(format, sample))
	n = n * megabytes * 1e6 / len(generate(format, n)) // Longer numbers make longer lines.
	return []byte(generate(format, n+n/200))
}

func timeRead(b *testing.B, data []byte) time.Duration {
	start := time.Now()
	if _, err := netfile.Read(b.Context(), data, netfile.Options{}); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}

// BenchmarkRead gives the speed of each reader. B/op is all that it allocates, so it bounds the peak.
func BenchmarkRead(b *testing.B) {
	for _, format := range allFormats {
		for _, megabytes := range []int{5, 50} {
			b.Run(fmt.Sprintf("%s/%dMB", format, megabytes), func(b *testing.B) {
				data := ofSize(format, megabytes)
				b.SetBytes(int64(len(data)))
				b.ReportAllocs()
				for b.Loop() {
					timeRead(b, data)
				}
			})
		}
	}
}

// BenchmarkLinear gives the cost of 50 MB of PNML over that of 5 MB, from one run.
func BenchmarkLinear(b *testing.B) {
	small, large := ofSize(netfile.PNML, 5), ofSize(netfile.PNML, 50)
	var smallTime, largeTime time.Duration
	for b.Loop() {
		for range 10 {
			smallTime += timeRead(b, small)
		}
		largeTime += timeRead(b, large)
	}
	b.ReportMetric(10*largeTime.Seconds()/smallTime.Seconds(), "50MB/5MB")
}
