package explain

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
)

// typable matches a label that can stand in a quoted rule on a command line, and in a line of text.
var typable = regexp.MustCompile(`^[\pL\pN _.:,;()+*/#@-]{1,60}$`)

// OwnLabels says that the verdict would be yes if each group of labels were one.
func OwnLabels(groups [][]petri.Label) []string {
	all := slices.Concat(groups...)
	if len(all) == 0 {
		return nil
	}
	line := fmt.Sprintf("The only difference is that these transitions have labels of their own: %s.",
		list(len(all), func(i int) string { return wording.Word(all[i]) }))
	awkward := func(label petri.Label) bool { return !typable.MatchString(string(label)) }
	if len(all) > 2*maxListed || slices.ContainsFunc(all, awkward) {
		return []string{line}
	}
	rules := "If an observer should not tell them apart, the verdict is yes with"
	for _, group := range groups {
		patterns := make([]string, len(group))
		for i, label := range group {
			patterns[i] = regexp.QuoteMeta(string(label))
		}
		rules += fmt.Sprintf(" --relabel '%s=%s'", strings.Join(patterns, "|"), group[0])
	}
	return []string{line, rules}
}
