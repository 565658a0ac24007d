package tableau_test

import (
	"strings"
	"testing"

	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/proof"
)

func TestAWitnessIsExplainedAndBoundsALevel(t *testing.T) {
	c := families.Observed(families.Rand(0), 50, true)
	result := check(t, c.Net, about(c), nodes(1e5))
	text := strings.Join(result.Explanation.Lines, "\n")
	if result.Certificate.Claims[0].Witness == nil || !strings.Contains(text, "whichever transitions it chooses") {
		t.Fatalf("got %s", text)
	}
	level, err := tableau.Level(t.Context(), c.Net, tableau.LevelQuestion{Left: c.Left, Right: c.Right}, nodes(2e4))
	if err != nil || level.AtMost == nil {
		t.Fatalf("got %q, %v", level.Explanation.Lines, err)
	}
	verify(t, c.Net, level.Certificate)
}

func TestOnlyALargeNetIsProvedByTwins(t *testing.T) {
	for states, version := range map[int]uint32{100: proof.Version, 1000: proof.LatestVersion} {
		c := families.Automata(families.Rand(1), states, true)
		result := check(t, c.Net, about(c), tableau.Options{})
		byTwins := strings.Contains(strings.Join(result.Explanation.Lines, " "), "only by twins")
		if result.Certificate.Version != version || byTwins != (version == proof.LatestVersion) {
			t.Errorf("%d states: version %d, and %q", states, result.Certificate.Version, result.Explanation.Lines)
		}
	}
}
