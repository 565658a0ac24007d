package netfile_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

func read(t testing.TB, text string, options netfile.Options) *netfile.File {
	t.Helper()
	file, err := netfile.Read(t.Context(), []byte(text), options)
	if err != nil {
		t.Fatalf("%v\nin %.2000s", err, text)
	}
	if err := file.Net.Validate(); err != nil {
		t.Fatal(err)
	}
	return file
}

func wantError(t *testing.T, text string, options netfile.Options, parts ...string) {
	t.Helper()
	file, err := netfile.Read(t.Context(), []byte(text), options)
	if err == nil {
		t.Fatalf("read as %s, want an error with %q", describe(file.Net), parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error %q lacks %q", err, part)
		}
	}
}

// describe writes a net as `id/name=tokens ... | id/name:label pre -> post | ...`.
func describe(net *petri.Net) string {
	var words []string
	node := func(id, name string) string { return strings.TrimSuffix(id+"/"+name, "/") }
	side := func(m petri.Multiset) {
		for _, term := range m {
			words = append(words, strings.TrimPrefix(fmt.Sprintf("%d*%s", term.Count, net.Places[term.Place].ID), "1*"))
		}
	}
	for i, p := range net.Places {
		words = append(words, strings.TrimSuffix(fmt.Sprintf("%s=%d", node(p.ID, p.Name), net.Initial.Count(petri.Place(i))), "=0"))
	}
	for _, t := range net.Transitions {
		words = append(words, "|", node(t.ID, t.Name)+":"+string(t.Label))
		side(t.Pre)
		words = append(words, "->")
		side(t.Post)
	}
	if len(net.Final) > 0 {
		words = append(words, "| final")
		side(net.Final)
	}
	return strings.Join(words, " ")
}

func write(t testing.TB, net *petri.Net, format netfile.Format) string {
	t.Helper()
	var out bytes.Buffer
	if err := netfile.Write(&out, net, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var writtenFormats = []netfile.Format{netfile.PNML, netfile.Tina, netfile.JSON}

func checkRoundTrip(t *testing.T, net *petri.Net) {
	t.Helper()
	for _, format := range writtenFormats {
		text := write(t, net, format)
		file := read(t, text, netfile.Options{})
		file.Warnings = slices.DeleteFunc(file.Warnings, func(w string) bool { return strings.Contains(w, "look the same") })
		if format == netfile.Tina {
			copyPositions(file.Net, net)
		}
		if !reflect.DeepEqual(file.Net, net) || file.Format != format || len(file.Warnings) > 0 {
			t.Fatalf("%s reads back as %s with warnings %q:\n got %#v\nwant %#v\n%s", format, file.Format, file.Warnings, file.Net, net, text)
		}
	}
}

func copyPositions(to, from *petri.Net) {
	for i := range min(len(to.Places), len(from.Places)) {
		to.Places[i].Position = from.Places[i].Position
	}
	for i := range min(len(to.Transitions), len(from.Transitions)) {
		to.Transitions[i].Position = from.Transitions[i].Position
	}
}

var ignoreTime = netfile.Options{IgnoreTime: true}

// reading is a file and the net that it gives, as by describe.
type reading struct {
	name, text string
	options    netfile.Options
	want       string
	warning    string // part of the only warning, if there is one
}

// fault is a file and part of the error that it gives.
type fault struct {
	name, text string
	options    netfile.Options
	want       string
}

func checkFormat(t *testing.T, format netfile.Format, readings []reading, faults []fault) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			file := read(t, r.text, r.options)
			if got := describe(file.Net); got != r.want || file.Format != format {
				t.Errorf("got  %s %q\nwant %s %q", file.Format, got, format, r.want)
			}
			if len(file.Warnings) != min(1, len(r.warning)) || !strings.Contains(strings.Join(file.Warnings, ""), r.warning) {
				t.Errorf("got the warnings %q, want %q", file.Warnings, r.warning)
			}
			checkRoundTrip(t, file.Net)
		})
	}
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) { wantError(t, f.text, f.options, f.want) })
	}
}
