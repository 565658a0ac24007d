package service

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/internal/words"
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

// warnOfUnusedRules takes a rule for a mistake only if no net has a use for it.
func (c *call) warnOfUnusedRules(nets []*loadedNet) {
	unused := nets[0].UnusedRules()
	for _, net := range nets[1:] {
		alsoUnused := map[petri.RelabelRule]bool{}
		for _, rule := range net.UnusedRules() {
			alsoUnused[rule] = true
		}
		unused = slices.DeleteFunc(unused, func(rule petri.RelabelRule) bool { return !alsoUnused[rule] })
	}
	for _, rule := range unused {
		if rule.Pattern != words.AnyLabel { // it is there for whatever is left, which may be nothing
			c.warn("the relabel pattern %.80q applies to no label; "+
				"it must match a whole label, and one that no earlier rule took", rule.Pattern)
		}
	}
}

// warnOfSilence points out the transitions that the user may take for silent, and that are not.
func (c *call) warnOfSilence(source netSource, net *loadedNet) {
	if net.hasTau && !source.weak {
		c.warn("%sthe net has transitions labelled tau; they are silent only with --weak (weak in the API), "+
			"and otherwise tau is matched like any other label", source.which())
	}
	if net.looksSilent != "" {
		c.warn("%slabels such as %.80q look silent, but the file does not mark them so; "+
			"if they are, give --hide '%s' (relabel in the API)", source.which(), net.looksSilent, silentLooking)
	}
}

// warnIfDistinct explains in advance why a net may have no laws.
func (c *call) warnIfDistinct(net *loadedNet) {
	if net.distinct() {
		c.warn("%s", wording.OwnLabels)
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
