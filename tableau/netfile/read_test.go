package netfile_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

func TestFilesThatAreNotNets(t *testing.T) {
	for text, want := range map[string]string{
		"":                   "the file is empty",
		"\uFEFF \r\n":        "the file is empty",
		"# nothing\n":        "empty but for comments",
		"\nhello, net":       `line 2: "hello, net" does not start a net`,
		"\x1b[2J":            `"\x1b[2J"`,
		"\x1f\x8b\x08\x00":   "compressed",
		"%PDF-1.4\n\x00\x01": "line 2: the file is not text",
	} {
		wantError(t, text, netfile.Options{}, want)
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"# made by hand\n.model m\n.dummy t\n.graph\np t\n":                        "Petrify",
		".name m\n.inputs a\n.graph\n":                                             "Petrify",
		"place p init 1;\ntrans t in p;":                                           "Woflan",
		"|0|\n|\nf 0 2 0 1 0 0 0":                                                  "GreatSPN",
		`<?xml version="1.0"?> <!-- a note --><project name="p"><gspn/></project>`: "GreatSPN",
		`<bpmn2:definitions xmlns:bpmn2="b"/>`:                                     "BPMN",
		"p 10.0 20.0 p0 1 n":                                                       ".ndr",
		"digraph g {}":                                                             "Graphviz",
		"<log/>":                                                                   "event log",
		withPlace("", `<type domain="universal"/><initialMarking><multiset/></initialMarking>`): "SNAKES",
	} {
		wantError(t, text, netfile.Options{}, want)
	}
}

func TestExamples(t *testing.T) {
	const shop = "ten shop bought five | t1/b:b 2*ten shop -> bought | t2/b:b ten shop 2*five -> bought | t3/b:b shop 4*five -> bought"
	for name, want := range map[string]string{
		"shop.pnml":          shop,
		"shop.net":           strings.ReplaceAll(shop, "/b", ""),
		"not-congruent.pnml": "X Y | t1/a:a X -> | t2/b:b 2*X -> | t3/a:a Y ->",
		"identity.pnml":      "X Y Z | t1/a:a X -> | t2/b:b Y -> | t3/a:a Z -> | t4/b:b Z ->",
		"similar-only.pnml": "X1 X2 X3 Z Y1 Y2 | t1/a:a X1 -> | t2/a:a X1 -> X2 | t3/b:b X2 -> | t4/a:a X1 -> X3 | t5/b:b X3 Z ->" +
			" | u1/a:a Y1 -> | u2/a:a Y1 -> Y2 | u3/b:b Y2 ->",
	} {
		data, err := os.ReadFile("../../examples/" + name)
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(read(t, string(data), netfile.Options{}).Net); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

var allFormats = []netfile.Format{netfile.PNML, netfile.Tina, netfile.LoLA, netfile.APT, netfile.JSON, netfile.Aut}

func TestLimitsOnSize(t *testing.T) {
	for _, format := range allFormats {
		text := generate(format, 10)
		read(t, text, netfile.Options{MaxBytes: len(text), MaxPlaces: 10, MaxTransitions: 10})
		for _, options := range []netfile.Options{{MaxBytes: len(text) - 1}, {MaxPlaces: 9}, {MaxTransitions: 9}} {
			if _, err := netfile.Read(t.Context(), []byte(text), options); !errors.Is(err, netfile.ErrLimit) {
				t.Errorf("%s with %+v: got %v, want ErrLimit", format, options, err)
			}
		}
	}
}

func TestLimitsOnNesting(t *testing.T) {
	pages := func(depth int) string {
		return inNet(strings.Repeat("<page>", depth-3) + placeP + strings.Repeat("</page>", depth-3))
	}
	read(t, pages(200), netfile.Options{})
	for _, text := range []string{
		pages(201),
		withPlace("", strings.Repeat("<graphics>", 100_000)),
		withPlace("", strings.Repeat("<a/>", 10_001)),
		withPlace(strings.Repeat(`a="" `, 200), ""),
		`{"initial": ` + strings.Repeat("[", 100_000),
	} {
		if _, err := netfile.Read(t.Context(), []byte(text), netfile.Options{}); !errors.Is(err, netfile.ErrLimit) {
			t.Errorf("%.50q: got %v, want ErrLimit", text, err)
		}
	}
}

// countdown is a context that ends when it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadStopsWithItsContext(t *testing.T) {
	texts := []string{inNet("<!--" + strings.Repeat("x", 1<<20) + "-->")}
	for _, format := range allFormats {
		texts = append(texts, generate(format, 2000))
	}
	for _, text := range texts {
		// Only a reader that asks as it goes can use up the countdown, and it must not go on after.
		ctx := &countdown{t.Context(), 6}
		if _, err := netfile.Read(ctx, []byte(text), netfile.Options{}); !errors.Is(err, context.Canceled) || ctx.left < -2 {
			t.Errorf("%.30q: got %v, after asking %d more times", text, err, -ctx.left)
		}
	}
}

// The other formats have no closing mark, so a cut between two declarations cannot be seen.
func TestEveryTruncationIsAnError(t *testing.T) {
	for _, format := range []netfile.Format{netfile.PNML, netfile.JSON} {
		text := generate(format, 2)
		for length := 1; length < len(text); length++ {
			wantError(t, text[:length], netfile.Options{}, "truncated")
		}
	}
}
