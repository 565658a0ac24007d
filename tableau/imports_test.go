package tableau_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/resbisim/resbisim/"
	const format = `{{.ImportPath}} {{join .Imports " "}}`
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", format, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	// The first row that a package falls under says what it may import from this module.
	type row struct {
		under   string
		allowed []string
	}
	rows := []row{
		{"tableau/petri", nil},
		{"tableau/proof", []string{"tableau/petri"}},
		{"internal/wording", []string{"tableau/petri"}},
		{"tableau/netfile", []string{"tableau/netfile", "tableau/petri"}},
		{"tableau", []string{"tableau", "internal/wording"}},
		{"gen", nil},
		{"internal/apicert", []string{"gen", "tableau/proof"}},
		{"internal", []string{"internal", "gen", "tableau/petri"}},
		{"service", []string{"service", "internal", "gen", "tableau"}},
		{"cmd", []string{"cmd", "service", "internal", "gen", "tableau"}},
	}
	checked := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		at := slices.IndexFunc(rows, func(r row) bool { return strings.HasPrefix(from, r.under) })
		if at < 0 {
			t.Errorf("%s is in no layer", from)
			continue
		}
		for _, path := range paths[1:] {
			local, ours := strings.CutPrefix(path, module)
			allowed := slices.ContainsFunc(rows[at].allowed, func(prefix string) bool {
				return strings.HasPrefix(local, prefix)
			})
			if !ours {
				allowed = mayImportFromOutside(from, path)
			}
			checked++
			if !allowed {
				t.Errorf("%s imports %s", from, path)
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d imports were listed", checked)
	}
}

// mayImportFromOutside keeps the library to the standard library, and its readers to that and the
// tables of character sets.
func mayImportFromOutside(from, path string) bool {
	if strings.HasPrefix(from, "tableau/netfile") && strings.HasPrefix(path, "golang.org/x/text/") {
		return true
	}
	inLibrary := strings.HasPrefix(from, "tableau") || from == "internal/wording"
	return !inLibrary || !strings.Contains(path, ".")
}
