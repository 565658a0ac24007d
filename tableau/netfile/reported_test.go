package netfile_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

// TestFaultsOfOtherTools has a case for each fault that users have reported in other readers.
// Every net that loads is also written in each format and read back.
func TestFaultsOfOtherTools(t *testing.T) {
	checkFormat(t, netfile.PNML, []reading{
		{name: "no page", text: withArc("", ""), want: "p | t:t p ->"},
		{name: "two transitions with one label", want: "| t/a:a -> | u/a:a ->",
			text: inNet(`<transition id="t">` + annotation("name", "a") + `</transition><transition id="u">` + annotation("name", "a") + `</transition>`)},
		{name: "@ in a name", text: inNet(`<place id="a@b">` + annotation("name", "@initial") + `</place>`), want: "a@b/@initial"},
		{name: "unknown element in the net", text: inNet(`<author><born year="1926"/></author>` + placeP), want: "p"},
		{name: "unknown element in a node", text: withArc("", `<multiplicity>2</multiplicity>`), want: "p | t:t p ->", warning: `<multiplicity> in arc "a"`},
		{name: "nodes in an unknown element", text: inNet(placeP + `<drafts><place id="q"/></drafts>`), want: "p", warning: `place "q" is ignored`},
	}, []fault{
		{name: "inhibitor arc", text: withArc("", `<type value="inhibitor"/>`), want: "inhibitor arcs"},
		{name: "undeclared transition", text: inNet(placeP + `<arc source="p" target="t"/>`), want: `no place or transition has the id "t"`},
	})
	checkFormat(t, netfile.Tina, []reading{
		{name: "a place and a transition with one name", text: "tr x x -> y\ntr y -> x", want: "x y | x:x x -> y | y:y -> x"},
		{name: "names like generated ones", want: "1 place-1 arc-1 net-1 page-1 | 1:1 1 -> | transition-1:transition-1 ->",
			text: "pl 1\npl place-1\npl arc-1\npl net-1\npl page-1\ntr 1 1 ->\ntr transition-1"},
		{name: "@ in a bare name", text: "tr @t a@b ->", want: "a@b | @t:@t a@b ->"},
		{name: "transitions that only a place mentions", text: "pl p t -> u", want: "p | t:t -> p | u:u p ->"},
	}, nil)
}
