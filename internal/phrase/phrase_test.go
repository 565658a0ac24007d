package phrase

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

func TestWording(t *testing.T) {
	net := &petri.Net{Transitions: []petri.TransitionInfo{{ID: "t1", Name: "pay"}, {ID: "t2", Name: "go"}, {ID: "t3", Name: "go"}, {ID: "t4"}}}
	all := Tokens{}
	for _, id := range []string{"g", "f", "e", "d", "c", "b", "a"} {
		net.Places, all[id] = append(net.Places, petri.PlaceInfo{ID: id}), 1
	}
	more := maps.Clone(all)
	more["a"] = 2
	n := NewNames(net)
	other := NewNames(&petri.Net{Places: []petri.PlaceInfo{
		{ID: "1", Name: "a"}, {ID: "2", Name: "b"}, {ID: "c", Name: "z"},
	}})
	for _, c := range [][2]string{
		{n.Resource(nil), "0"},
		{n.Resource(all), "g + f + e + d + c + b + (1 more place)"},
		{n.Pair(more, all).Join("vs"), "a vs 0, each plus 7 tokens"},
		{n.By("pay", "t1"), ""},
		{n.By("buy", "t1"), " by pay"},
		{n.By("buy", "t2"), " by t2"},
		{n.By("buy", "t4"), " by t4"},
		{n.By("pay", "t4", "(t2; t1)"), " by t4; t2; pay"},
		{n.By("@final", "@final"), ""},
		{n.Firings(slices.Repeat([]string{"t4"}, 10)...), strings.Repeat("t4; ", 8) + "and 2 more"},
		{n.Against(other, Tokens{"a": 1, "b": 1, "c": 1}, Tokens{"1": 1, "2": 1, "c": 1}).Join("vs"),
			"c vs z, each plus b + a"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
