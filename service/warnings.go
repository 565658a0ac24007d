package service

import "fmt"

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
