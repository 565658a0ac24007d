package netfile

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"sync"
)

// foreignFormats are those that people are likely to bring, each with how its first lines go, after any
// comments. They only ever change the message for a file that has been refused.
var foreignFormats = []struct{ name, start string }{
	{"a signal transition graph of Petrify", `(\.\w+.*\n\s*|#.*\n\s*)*\.(model|inputs|outputs|dummy|graph)\b`},
	{"a net of Woflan", `(place|trans)\s+["\w#]`},
	{"a net of GreatSPN", `\|(0\||256)|` + xmlRoot + `project\b`},
	{"a drawing of Tina (.ndr)", `[pt] -?[\d.]+ -?[\d.]+ `},
	{"a net of PEP", `PEP\s`},
	{"a net of INA", `P\s+M\s+PRE,POST`},
	{"a net of Snoopy", xmlRoot + `Snoopy\b|(pn|spn|gspn|xspn)\s*\[`},
	{"a net of Roméo", xmlRoot + `(TPN|romeo-cts)\b`},
	{"a net of SNAKES", xmlRoot + `snakes\b`},
	{"a specification of MIST", `vars\s`},
	{"a specification of mCRL2", `(%.*\n\s*)*(act|sort|proc|map)\s`},
	{"a BPMN diagram", xmlRoot + `definitions\b`},
	{"an event-driven process chain (EPML)", xmlRoot + `epml\b`},
	{"a YAWL specification", xmlRoot + `specificationSet\b`},
	{"a process tree (PTML)", xmlRoot + `ptml\b`},
	{"an event log (XES or MXML)", xmlRoot + `(log|WorkflowLog)\b`},
	{"a picture (SVG or Graphviz)", xmlRoot + `svg\b|(strict\s+)?(di)?graph\b[^{]*\{`},
}

// xmlRoot matches up to the name of a document's root element.
const xmlRoot = `(<[?!][^>]*>\s*)*<(\w+:)?`

// foreignPatterns are compiled when the first file is refused.
var foreignPatterns = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, format := range foreignFormats {
		patterns = append(patterns, regexp.MustCompile(`^(?:`+format.start+`)`))
	}
	return patterns
})

// nameForeignFormat returns the error for a file that was refused. If its format is known, that is the cause.
func nameForeignFormat(text string, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	const enough = 4096
	start := text[firstWordAt(text):]
	for i, format := range foreignFormats {
		if foreignPatterns()[i].MatchString(start[:min(len(start), enough)]) {
			return fmt.Errorf("the file is in a format that is not read: it looks like %s; give %s",
				format.name, knownFormats)
		}
	}
	return err
}
