package wording

import (
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/petri"
)

func TestWording(t *testing.T) {
	net := new(petri.Net)
	for _, id := range strings.Fields("a b c d e f g h i j k") {
		net.Places = append(net.Places, petri.PlaceInfo{ID: id})
	}
	names := petri.NewNames(net)
	m := func(text string) petri.Multiset {
		m, err := names.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	net.Initial = m("h, i, j, k")
	r, long := NewResources(net, names), "a, b, c, d, e, f, g"
	longer := NewResources(&petri.Net{Initial: m("g, h, i, j, k")}, names)
	pair := func(left, right string) string { return r.Pair(m(left), m(right)).Join("vs") }
	for _, c := range [][2]string{
		{Clip("ééé", 3), "ééé"},
		{Clip("éééé", 3), "éé…"},
		{Clip("a", -2), "…"},
		{Name("ent_id53c739bc-a1b1-4bc9-a6a7-1b2c3d4e5f60"), "ent_id53c7…5f60"},
		{Number(999), "999"},
		{Number(-100_000), "-100,000"},
		{Count(1, "class"), "1 class"},
		{Count(1_000_000, "class"), "1,000,000 classes"},
		{r.Sum(nil), "0"},
		{r.Sum(m(long + ", h")), "a + b + c + d + e + f + (2 more places)"},
		{r.Side(m("a + 2*b"), m("a + b")), "a + 2*b"},
		{r.Side(m(long+", g"), m(long)), "(7 shared tokens) + g"},
		{r.Side(m(long), m(long+", g")), "(7 shared tokens)"},
		{r.Side(nil, m(long)), "0"},
		{r.Side(m("@initial + a"), m("@initial")), "@initial + a"},
		{r.Side(m("@initial"), m("@initial + a")), "@initial"},
		{r.Side(m("@initial"), m("a")), "h + i + j + k"},
		{longer.Side(m("g + h + i + j + a"), m("g + h + i + j + k")), "@initial - k + a"},
		{longer.Side(m("g + h + i + j + k"), m("g + h + i + j + a")), "@initial"},
		{pair("a + 2*b", "a + c"), "2*b + a vs c + a"},
		{pair("a + b + c", "a + b"), "c vs 0, each plus a + b"},
		{pair(long+", g", long+", a"), "g vs a, each plus 7 tokens"},
		{pair("@initial + a + b", "@initial + a + c"), "b vs c, each plus @initial + a"},
		{pair(long, long), "7 tokens vs 7 tokens"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
