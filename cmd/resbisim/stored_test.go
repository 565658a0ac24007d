//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/tableau/proof"
)

// testdata/v1 is what users may have stored. Add to it, and never change it.
// A certificate there is named NET.KIND.json.
func TestStoredCertificatesStayValid(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob(filepath.Join("testdata", "v1", "*.*.*.json"))
	check(t, err)
	var all strings.Builder
	for _, file := range files {
		net := strings.TrimSuffix(file, ".json")
		resbisim(t, "verify", strings.TrimSuffix(net, filepath.Ext(net)), file).expect(t, cli.ExitYes, "The certificate is valid.")
		data, err := os.ReadFile(file)
		check(t, err)
		_, err = proof.Parse(data)
		check(t, err)
		all.Write(data)
	}
	for _, feature := range strings.Fields(`relabel whole depth join add negate fire run halt distance changes
		RELATION_RESOURCE_BISIMILARITY RELATION_RESOURCE_SIMILARITY RELATION_BISIMILARITY`) {
		if !strings.Contains(all.String(), `"`+feature+`"`) {
			t.Errorf("no stored certificate has %s", feature)
		}
	}
}

func TestStoredBatchesAndNetsStillOpen(t *testing.T) {
	t.Parallel()
	const yes, no = "VERDICT_EQUIVALENT", "VERDICT_NOT_EQUIVALENT"
	for file, want := range map[string][]string{"questions.tsv": {yes, yes, no}, "questions.jsonl": {yes}} {
		result := resbisim(t, "batch", filepath.Join("testdata", "v1", file))
		result.expect(t, cli.ExitYes)
		var got []string
		for _, line := range batchLines(t, result.stdout) {
			got = append(got, line.Verdict)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
	}
}
