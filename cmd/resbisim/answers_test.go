//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
)

func TestCoreCasesGetTheirKnownAnswersAndLevels(t *testing.T) {
	t.Parallel()
	for _, row := range readTable(t, shared(t, "cases", "cases.tsv")) {
		question := []string{shared(t, "cases", row["net"]), row["left"], row["right"]}
		if row["tier"] == "core" {
			resbisim(t, append([]string{"check"}, question...)...).expect(t, map[string]cli.ExitCode{"yes": cli.ExitYes, "no": cli.ExitNo}[row["bisimilar"]])
		}
		if row["level"] != "" {
			result := resbisim(t, append([]string{"level"}, question...)...)
			if result.expect(t, cli.ExitYes); !strings.HasPrefix(result.stdout, row["level"]+"\n") {
				t.Errorf("%v: got %.200s, want level %s", question, result.stdout, row["level"])
			}
		}
	}
}

func TestKnownLawsOfTheCases(t *testing.T) {
	t.Parallel()
	resbisim(t, "basis", shared(t, "cases", "nets", "ring5.net")).expect(t, cli.ExitYes, "p2 = p0\np3 = p0\np4 = p0\np1 = p0\n2*p0 = p0\n", "2 classes")
	smaller := filepath.Join(t.TempDir(), "smaller.net")
	resbisim(t, "simplify", shared(t, "cases", "nets", "twin100x40.net"), "-o", smaller, "--timeout", "0").expect(t, cli.ExitYes)
	text, err := os.ReadFile(smaller)
	check(t, err)
	left := map[string]int{}
	for _, place := range regexp.MustCompile(`(?m)^pl (p\d+)`).FindAllStringSubmatch(string(text), -1) {
		if left[place[1]]++; left[place[1]] > 1 {
			t.Errorf("both twins of %s remain", place[1])
		}
	}
	if len(left) == 0 {
		t.Error("no place remains")
	}
}

func TestOneMoreTokenMattersInPublicNets(t *testing.T) {
	t.Parallel()
	for file, place := range map[string]string{"mcc--Philosophers.pnml": "Fork_1", "mcc--GPPP-huge-marking.pnml": "ATP"} {
		net, certificate := shared(t, "nets", file), filepath.Join(t.TempDir(), "proof.json")
		resbisim(t, "check", net, "@initial", "@initial + "+place, "--certificate", certificate).expect(t, cli.ExitNo)
		resbisim(t, "verify", net, certificate).expect(t, cli.ExitYes, "are not resource bisimilar")
	}
}
