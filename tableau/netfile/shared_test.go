package netfile_test

import (
	"cmp"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// sharedFile returns one of the public files, which are not part of the project.
func sharedFile(t *testing.T, path string) []byte {
	t.Helper()
	const folder = "../../../shared"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public net files are absent")
	}
	data, err := os.ReadFile(filepath.Join(folder, path))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// refusalFor gives the words that an error must have for each kind in the manifest.
var refusalFor = map[string]string{
	"coloured": "colours", "inhibitor": "inhibitor arcs", "guards": "guards", "ports": "module ports",
	"timed arcs": "time intervals", "time intervals": "time intervals", "transport": "transport arcs",
	"hierarchical": "subprocesses", "reset": "reset arcs", "priorities": "priorities", "stopwatch": "stopwatch arcs",
}

func TestManifest(t *testing.T) {
	table := csv.NewReader(strings.NewReader(string(sharedFile(t, "nets/MANIFEST.tsv"))))
	table.Comma, table.LazyQuotes = '\t', true
	rows, err := table.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		cell := func(column string) string { return row[slices.Index(rows[0], column)] }
		t.Run(cell("file"), func(t *testing.T) {
			text, kind := string(sharedFile(t, "nets/"+cell("file"))), cell("kind")
			var refusals []string
			for word, refusal := range refusalFor {
				if strings.Contains(kind, word) {
					refusals = append(refusals, refusal+" (line ")
				}
			}
			if len(refusals) > 0 {
				wantError(t, text, netfile.Options{}, refusals...)
				if kind != "time intervals" {
					wantError(t, text, netfile.Options{IgnoreTime: true}, "not a place/transition net")
					return
				}
			}
			file := read(t, text, netfile.Options{IgnoreTime: len(refusals) > 0})
			for column, got := range counts(file) {
				if kind == "read arcs" && column == "sum of arc weights" {
					continue // The manifest counts a read arc once, and a loop has two arcs.
				}
				if want := cell(column); strconv.Itoa(got) != want {
					t.Errorf("%s: got %d, want %s", column, got, want)
				}
			}
			expectWarning := kind != "pt" && kind != "read arcs" || strings.Contains(cell("notes"), "2 nets")
			if (len(file.Warnings) > 0) != expectWarning {
				t.Errorf("warnings: %q", file.Warnings)
			}
			checkRoundTrip(t, file.Net)
		})
	}
}

func counts(file *netfile.File) map[string]int {
	net, labels := file.Net, map[petri.Label]bool{}
	var weights petri.Count
	for i, t := range net.Transitions {
		weights += t.Pre.Size() + t.Post.Size()
		if !slices.Contains(file.Silent, petri.Transition(i)) {
			labels[t.Label] = true
		}
	}
	return map[string]int{
		"places": len(net.Places), "transitions": len(net.Transitions), "initial tokens": int(net.Initial.Size()),
		"distinct labels": len(labels), "silent transitions": len(file.Silent), "sum of arc weights": int(weights),
	}
}

func TestOneNetSavedThreeWays(t *testing.T) {
	const want = "p1=6000 p2=0 p3=2000 | t1: 2*p3 6000*p1 -> 3*p2 6000*p1 | t2: 3*p1 3000*p2 -> 1*p3 3000*p2 | t3: 1*p2 2000*p3 -> 2*p1 2000*p3"
	for _, name := range []string{"tina--l6000.pnml", "tina--l6000.net", "tina--l6000-place-arcs.net"} {
		if got := byName(read(t, string(sharedFile(t, "nets/"+name)), netfile.Options{}).Net); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

// byName describes a net without its ids and its order, which differ between tools.
func byName(net *petri.Net) string {
	name := func(p petri.Place) string { return cmp.Or(net.Places[p].Name, net.Places[p].ID) }
	sorted := func(texts []string, separator string) string {
		return strings.Join(slices.Sorted(slices.Values(texts)), separator)
	}
	side := func(m petri.Multiset) string {
		var terms []string
		for _, term := range m {
			terms = append(terms, strconv.Itoa(int(term.Count))+"*"+name(term.Place))
		}
		return sorted(terms, " ")
	}
	var places, transitions []string
	for p := range petri.Place(len(net.Places)) {
		places = append(places, name(p)+"="+strconv.Itoa(int(net.Initial.Count(p))))
	}
	for _, t := range net.Transitions {
		transitions = append(transitions, string(t.Label)+": "+side(t.Pre)+" -> "+side(t.Post))
	}
	return sorted(places, " ") + " | " + sorted(transitions, " | ")
}
