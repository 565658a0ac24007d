package netfile_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// awkward has pieces of text that mean something in one format or another.
var awkward = []string{
	"a", "b", "1", " ", "\t", "\n", "\r", "\x00", "\x1b", "\u0085", "\u00a0", "\uFEFF", "\uFFFD", "\uFFFF", "é", "店", "𝄞",
	"{", "}", `\`, `\x0d`, `"`, "'", "<", "&", "&amp;", "]]>", "#", "# resbisim:name ", "->", "*", ":", "@", "tr", "net",
	"tau", "$invisible$", "place-1", "transition-1", "arc-1", "net-1",
}

func awkwardNet(random *rand.Rand) *petri.Net {
	text := func(least int) (s string) {
		for range least + random.IntN(3) {
			s += awkward[random.IntN(len(awkward))]
		}
		return s
	}
	ids := func() []string {
		list := slices.Compact(slices.Sorted(slices.Values([]string{text(1), text(1), text(1), "a"})))
		random.Shuffle(len(list), reflect.Swapper(list))
		return list[random.IntN(len(list)+1):]
	}
	net := &petri.Net{Name: text(0)}
	multiset := func() (m petri.Multiset) {
		for p := range petri.Place(len(net.Places)) {
			if count := []petri.Count{0, 0, 1, 2, petri.MaxCount}[random.IntN(5)]; count > 0 {
				m = append(m, petri.Term{Place: p, Count: count})
			}
		}
		return m
	}
	for _, id := range ids() {
		net.Places = append(net.Places, petri.PlaceInfo{ID: id, Name: []string{text(0), id}[random.IntN(2)]})
	}
	for _, id := range ids() {
		texts := []string{text(0), "", id, "tau", text(1)}
		name, label := texts[random.IntN(5)], texts[2+random.IntN(3)]
		net.Transitions = append(net.Transitions, petri.TransitionInfo{ID: id, Name: name, Label: petri.Label(label), Pre: multiset(), Post: multiset()})
	}
	net.Initial, net.Final = multiset(), multiset()
	for i := range net.Places {
		net.Places[i].Position = petri.Point{X: random.Float32() * 1e9, Y: -random.Float32() / 1e9}
	}
	for i := range net.Transitions {
		net.Transitions[i].Position.Y = float32(random.IntN(3))
	}
	return net
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	idAttribute := regexp.MustCompile(`<\w+ id="[^"]*`)
	for range 2000 {
		net := awkwardNet(random)
		checkRoundTrip(t, net)
		seen := map[string]bool{}
		for _, match := range idAttribute.FindAllString(write(t, net, netfile.PNML), -1) {
			_, id, _ := strings.Cut(match, `"`)
			if seen[id] {
				t.Fatalf("the XML id %q is repeated for %#v", id, net)
			}
			seen[id] = true
		}
	}
}

const toWrite = "net shop\npl {10c} (2)\npl q\n# resbisim:name \"the queue\"\n# resbisim:final 3\ntr t : buy {10c}*2 -> q\ntr u : tau q ->\n"

func TestWhatOtherToolsSee(t *testing.T) {
	net := read(t, toWrite, netfile.Options{}).Net
	if got, want := write(t, net, netfile.Tina), toWrite; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	withoutOwnData := regexp.MustCompile(`<toolspecific tool="resbisim".*`).ReplaceAllString(write(t, net, netfile.PNML), "")
	const want = "place-1/10c=2 q/the queue | t/buy:buy 2*place-1 -> q | u/u:tau q -> | final 3*q"
	if got := describe(read(t, withoutOwnData, netfile.Options{}).Net); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEditsInOtherToolsOutrankOwnData(t *testing.T) {
	text := write(t, read(t, "pl 1\ntr t : { a}", netfile.Options{}).Net, netfile.PNML)
	renamed := strings.Replace(text, "<text>a</text>", "<text>b</text>", 1)
	if got, want := describe(read(t, renamed, netfile.Options{}).Net), "1 | t/b:b ->"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	place := regexp.MustCompile(`(?s)<place.*</place>`).FindString(text)
	copied := strings.Replace(text, place, place+strings.Replace(place, "place-1", "copy", 1), 1)
	wantError(t, copied, netfile.Options{}, `duplicate id "1"`)
}

func TestWriteFailures(t *testing.T) {
	var out bytes.Buffer
	for format, net := range map[netfile.Format]*petri.Net{
		netfile.PNML: {Places: []petri.PlaceInfo{{ID: "p"}, {ID: "p"}}},
		netfile.Tina: {Name: "\xff"},
		netfile.LoLA: {},
	} {
		if err := netfile.Write(&out, net, format); err == nil || out.Len() > 0 {
			t.Errorf("%s: got %v and %q, want an error alone", format, err, out.String())
		}
	}
	reader, writer := io.Pipe()
	reader.Close()
	if err := netfile.Write(writer, &petri.Net{}, netfile.PNML); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the writer's error", err)
	}
}
