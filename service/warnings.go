package service

import (
	"fmt"
	"regexp"

	"github.com/resbisim/resbisim/tableau/petri"
)

// maxWarnings, with maxTextBytes, keeps the warnings a small part of any response.
const maxWarnings = 50

func (c *call) warn(format string, args ...any) {
	switch {
	case len(c.warnings) < maxWarnings:
		c.warnings = append(c.warnings, clip(fmt.Sprintf(format, args...)))
	case len(c.warnings) == maxWarnings:
		c.warnings = append(c.warnings, "further warnings are left out")
	}
}

// warnIfDistinct explains in advance why a net may have no laws.
func (c *call) warnIfDistinct(net *loadedNet) {
	if net.distinct() {
		c.warn("every transition has a label of its own, so little can be equivalent; " +
			"relabel the transitions that an observer should not tell apart, " +
			"with --relabel 'REGEX=LABEL' or --hide REGEX (relabel in the API)")
	}
}

// silentLooking matches the names that process miners give their silent transitions, such as
// "INVISIBLE one", tau_3, tauSplit_1 and skip_1. Users are told it as a pattern to hide.
const silentLooking = `(?i)(tau|τ|invisible|silent)(split|join)?([ _-].*|\d*)|(skip|init_loop)_?\d+`

var wholeSilentLooking = regexp.MustCompile(`^(?:` + silentLooking + `)$`)

// firstSilentLooking returns a label that looks silent and is not, or the empty one.
func firstSilentLooking(net *petri.Net) petri.Label {
	const longest = 100 // bounds the cost of a match
	for _, label := range net.Labels() {
		if label != petri.Tau && len(label) <= longest && wholeSilentLooking.MatchString(string(label)) {
			return label
		}
	}
	return ""
}
