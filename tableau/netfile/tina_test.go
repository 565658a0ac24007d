package netfile_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

var tinaReadings = []reading{
	{name: "order of first mention", text: "tr t z -> y\npl x (1)\npl y (2)", want: "z y=2 x=1 | t:t z -> y"},
	{name: "empty sides", text: "tr a -> p\ntr b p ->\ntr c ->\ntr d", want: "p | a:a -> p | b:b p -> | c:c -> | d:d ->"},
	{name: "declarations add up", text: "pl p (1)\ntr t p p*2 ->\ntr t p -> p\npl p (2) t -> t", want: "p=3 | t:t 5*p -> 2*p"},
	{name: "suffixes", text: "pl p (1P)\ntr t p*2K p*3M -> p*4G p*5T", want: "p=1000000000000000 | t:t 3002000*p -> 5004000000000*p"},
	{name: "no spaces", text: "tr t:a[0,w[p*2->q\npl p(1)", want: "p=1 q | t:a 2*p -> q"},
	{name: "comments", text: "# tr x\ntr t p -> q # r\n  # s\npl {#0}", want: "p q #0 | t:t p -> q"},
	{name: "braces", text: `tr {tr} : {a \{b\} \\ \c} {x y} -> p'`, want: `x y p' | tr:a {b} \ \c x y -> p'`},
	{name: "other scripts and spaces", text: "tr купить 店\u00a0a.b -> c-d\u200b", want: "店 a.b c-d | купить:купить 店 a.b -> c-d"},
	{name: "the last label counts", text: "lb t a\ntr t : b\nlb u a\nlb u c\ntr u\ntr v : a\nlb v d\ntr w : {}", want: "| t:b -> | u:c -> | v:d -> | w:w ->"},
	{name: "labels of places and notes", text: "pl p : a (1)\nlb p b\nnt n 1 {tr x}", want: "p=1"},
	{name: "read arc", text: "tr t p?2 p?1 ->", want: "p | t:t 2*p -> 2*p"},
	{name: "read more than consumed", text: "tr t p?3 p -> p", want: "p | t:t 3*p -> 3*p"},
	{name: "read less than consumed", text: "pl p -> t?1 t*2", want: "p | t:t 2*p ->"},
	{name: "wrapped line", text: "tr t p\n -> q\n r", want: "p q r | t:t p -> q r"},
	{name: "misspelt keyword", text: "tr t -> q\npll r", want: "q pll r | t:t -> q pll r", warning: `line 2: "pll r" has no keyword`},
	{name: "keyword among arcs", text: "tr t -> q pl r", want: "q r | t:t -> q", warning: "write it {pl}"},
	{name: "one accent, two spellings", text: "tr t : \u00e9\ntr u : e\u0301", want: "| t:\u00e9 -> | u:e\u0301 ->", warning: `line 2: the labels "\u00e9" and "e\u0301" look the same`},
	{name: "without time", text: "tr t ]2,3] p ->", options: ignoreTime, want: "p | t:t p ->", warning: "untimed"},
	{name: "net by name", text: "net n\npl p", options: netfile.Options{Net: "n"}, want: "p"},
}

var tinaFaults = []fault{
	{name: "inhibitor", text: "pl q\ntr t p?-1 ->", want: `inhibitor arcs (line 2: the arc between place "p" and transition "t")`},
	{name: "inhibitor from a place", text: "pl p -> t?-2K", want: "inhibitor arcs"},
	{name: "reset", text: "tr t p** q ->", want: "reset arcs"},
	{name: "stopwatch", text: "tr t p!1 q!-1 ->", options: ignoreTime, want: "stopwatch arcs"},
	{name: "priorities", text: "pr a > b\ntr a", want: `priorities (line 1: "pr a > b")`},
	{name: "interval", text: "tr t [0,1]", want: `time intervals (line 1: transition "t" with "[0,1]"); --ignore-time`},
	{name: "open at zero", text: "tr t ]0,w[", want: "time intervals"},
	{name: "all features at once", text: "tr t [1,2]\ntr u p?-1 ->", want: `"[1,2]"), inhibitor arcs (line 2`},
	{name: "no arrow", text: "tr t p q\ntr u", want: `line 1: expected "->" in "p q"`},
	{name: "two arrows", text: "tr t p -> q -> r", want: `found "-> r"`},
	{name: "read arc as an output", text: "tr t -> p?1", want: `the read arc "p?1"`},
	{name: "negative", text: "pl p (-1)", want: `the marking "-1" is negative`},
	{name: "huge", text: "pl p (1E)", want: `the marking "1E" is too large`},
	{name: "huge sum of tokens", text: "pl p (1P)\npl p (1)", want: `line 2: the tokens on place "p" add up`},
	{name: "huge sum of arcs", text: "tr t p*1P p ->", want: "add up to more than 10^15"},
	{name: "fraction", text: "tr t p*1.5 ->", want: `the weight "1.5" is not a whole number`},
	{name: "weight first", text: "tr t 2*p ->", want: `the weight "p" is not a whole number`},
	{name: "truncated", text: "pl p\npl q (3", want: `line 2: expected ")", but the file ends after "pl q (3"`},
	{name: "open brace", text: "tr t {p -> q\ntr u {r} ->", want: `line 1: the name "{p -> q" has no closing brace`},
	{name: "empty name", text: "pl {}", want: "empty name"},
	{name: "keyword as a name", text: "tr t net -> p", want: "write it {net}"},
	{name: "label of nothing", text: "tr t\nlb u a", want: `line 2: lb labels "u"`},
	{name: "script", text: "tr t -> p\nnew\ntr u -> p\nsync 2", want: `line 2: "new" is a command of a .tpn script`},
	{name: "no such net", text: "net n", options: netfile.Options{Net: "m"}, want: `no net "m"`},
}

func TestTina(t *testing.T) { checkFormat(t, netfile.Tina, tinaReadings, tinaFaults) }
