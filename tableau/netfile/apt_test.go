package netfile_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

var aptReadings = []reading{
	{name: "every section", want: `p=2 q | t:a "b" 2*p q -> | u:u -> 2*q | final q`, text: `// first
		.name "n" .description "two
		lines // of it" .type LPN .options by="me", size=3
		.places p[note="x"] q /* r */ .transitions t[seen, label="a \"b\""] u
		.flows t: {2*p, q} -> {} u:{}->{q,q}[x=1] .initial_marking {2 * p} .final_markings {q} {q}`},
	{name: "any order", text: ".initial_marking {1} .flows 2: {3*1} -> {} .transitions 2 .places 1", want: "1=1 | 2:2 3*1 ->"},
	{name: "no marking", text: ".type PN .places p .initial_marking", want: "p"},
}

var aptFaults = []fault{
	{name: "transition system", text: ".type LTS .states s[initial]", want: "is a transition system"},
	{name: "undeclared place", text: ".transitions t .flows\nt: {p} -> {}", want: `line 2: the place "p" is not declared`},
	{name: "undeclared transition", text: ".places p .flows t: {} -> {}", want: `the transition "t" is not declared`},
	{name: "duplicate", text: ".places p p", want: "declared twice"},
	{name: "two markings", text: ".places p .initial_marking {p} .initial_marking {p}", want: "second initial marking"},
	{name: "negative", text: ".places p .initial_marking {-1*p}", want: `"-1" is negative`},
	{name: "capacity", text: ".places p[capacity=1]", want: `capacities (line 1: place "p"`},
	{name: "unknown section", text: ".nodes x", want: `found ".nodes x"`},
	{name: "open quote", text: `.name "n`, want: "between double quotes"},
	{name: "truncated", text: ".places p .initial_marking {p", want: "truncated"},
	{name: "only a heading", text: `.name "n" .type LPN`, want: "truncated"},
}

func TestAPT(t *testing.T) { checkFormat(t, netfile.APT, aptReadings, aptFaults) }
