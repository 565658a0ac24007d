//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
)

// shared returns a path in the folder of public nets, which is no part of the project.
func shared(t *testing.T, path ...string) string {
	name := filepath.Join(append([]string{"..", "..", "..", "shared"}, path...)...)
	if _, err := os.Stat(name); err != nil || testing.Short() {
		t.Skip("heavy, and needs ../shared")
	}
	return name
}

func readTable(t *testing.T, path string) (rows []map[string]string) {
	data, err := os.ReadFile(path)
	check(t, err)
	lines := strings.Split(strings.TrimRight(string(data), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func loadable(row map[string]string) bool {
	return slices.Contains([]string{"pt", "read arcs", "timed (stochastic) transitions"}, row["kind"])
}

func TestInfoAgreesWithTheManifest(t *testing.T) {
	t.Parallel()
	for _, row := range readTable(t, shared(t, "nets", "MANIFEST.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			result := resbisim(t, "info", "--json", shared(t, "nets", row["file"]))
			if !loadable(row) {
				result.expect(t, cli.ExitFailure, row["file"])
				return
			}
			result.expect(t, cli.ExitYes)
			var counts struct{ Places, Transitions, Tokens, Labels, Silent int64 }
			check(t, json.Unmarshal([]byte(result.stdout), &counts))
			want := []string{row["places"], row["transitions"], row["initial tokens"], row["distinct labels"], row["silent transitions"]}
			if got := fmt.Sprint(counts); got != "{"+strings.Join(want, " ")+"}" {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

// The formats that can be written take turns, and a net never gets its own.
func TestANetEqualsItsConversion(t *testing.T) {
	t.Parallel()
	formats := []string{".pnml", ".net", ".json"}
	for i, row := range readTable(t, shared(t, "nets", "MANIFEST.tsv")) {
		if !loadable(row) {
			continue
		}
		format := formats[i%len(formats)]
		if format == filepath.Ext(row["file"]) {
			format = formats[(i+1)%len(formats)]
		}
		t.Run(row["file"], func(t *testing.T) {
			original, converted := shared(t, "nets", row["file"]), filepath.Join(t.TempDir(), "converted"+format)
			resbisim(t, "convert", original, "-o", converted).expect(t, cli.ExitYes)
			resbisim(t, "compare", original, converted, "--timeout", "1m").expect(t, cli.ExitYes)
		})
	}
}

func TestBatchReadsTheCases(t *testing.T) {
	t.Parallel()
	for _, folder := range []string{"cases", "pairs"} {
		t.Run(folder, func(t *testing.T) { batchAgrees(t, shared(t, folder, "cases.tsv")) })
	}
}

func batchAgrees(t *testing.T, file string) {
	result := resbisim(t, "batch", file, "--max-nodes", "100", "--timeout", "20ms")
	result.expect(t, cli.ExitUnknown, " 0 failed")
	rows, lines := readTable(t, file), batchLines(t, result.stdout)
	if len(lines) != len(rows) {
		t.Fatalf("%d lines for %d rows", len(lines), len(rows))
	}
	wrong := map[string]string{"yes": "VERDICT_NOT_EQUIVALENT", "no": "VERDICT_EQUIVALENT"}
	for i, line := range lines {
		if line.Line != i+2 || line.Verdict == wrong[rows[i]["bisimilar"]] {
			t.Errorf("got %+v for %v", line, rows[i])
		}
	}
}
