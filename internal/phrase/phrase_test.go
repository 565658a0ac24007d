package phrase

import (
	"maps"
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
	for _, c := range [][2]string{
		{n.Resource(nil), "0"},
		{n.Resource(all), "g + f + e + d + c + b + (1 more place)"},
		{n.Pair(more, all).Join("vs"), "a vs 0, each plus 7 tokens"},
		{n.By("t1", "pay"), ""},
		{n.By("t1", "buy"), " by pay"},
		{n.By("t2", "buy"), " by t2"},
		{n.By("t4", "buy"), " by t4"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
