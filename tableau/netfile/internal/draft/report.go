package draft

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Feature is something that a place/transition net does not have.
type Feature string

// The features that files are refused for.
const (
	Time          Feature = "time intervals"
	InhibitorArcs Feature = "inhibitor arcs"
	ResetArcs     Feature = "reset arcs"
	TransportArcs Feature = "transport arcs"
	StopwatchArcs Feature = "stopwatch arcs"
	UnknownArcs   Feature = "arcs of an unknown type"
	UnknownNodes  Feature = "nodes of a special type"
	Priorities    Feature = "priorities"
	Capacities    Feature = "capacities"
	Colours       Feature = "colours"
	Guards        Feature = "guards"
	Ports         Feature = "module ports"
	Subprocesses  Feature = "subprocesses"
	SharedNodes   Feature = "nodes shared between nets"
)

type refusal struct {
	feature Feature
	text    string
}

// Fail records an error at a position, unless there is one already.
func (d *Draft) Fail(at int, format string, args ...any) {
	if d.err == nil {
		d.err = fmt.Errorf("line %d: %w", Line(d.Text, at), fmt.Errorf(format, args...))
	}
}

// Expected fails because the text at a position is not what the grammar wants.
func (d *Draft) Expected(at int, what string) {
	if at >= len(d.Text) {
		end := strings.TrimSpace(d.Text)
		d.Fail(len(strings.TrimRight(d.Text, " \t\n")),
			"expected %s, but the file ends after %s; is it truncated?", what, Tail(end))
		return
	}
	d.Fail(at, "expected %s, found %s", what, Excerpt(d.Text, at))
}

// Warn records a warning, unless there is one with the same format already.
func (d *Draft) Warn(at int, format string, args ...any) {
	if !d.warned[format] {
		d.warned[format] = true
		d.warnings = append(d.warnings, fmt.Sprintf("line %d: %s", Line(d.Text, at), fmt.Sprintf(format, args...)))
	}
}

// Refuse records the first element that has a feature. Reading goes on, so that the error can name
// every feature at once.
func (d *Draft) Refuse(at int, feature Feature, element string) {
	switch {
	case d.err != nil || slices.ContainsFunc(d.refusals, func(r refusal) bool { return r.feature == feature }):
	case feature == Time && d.IgnoreTime:
		d.Warn(at, "time intervals are ignored, the first on %s; verdicts are about the untimed net", element)
	default:
		d.refusals = append(d.refusals,
			refusal{feature, fmt.Sprintf("%s (line %d: %s)", feature, Line(d.Text, at), element)})
	}
}

func (d *Draft) refusal() error {
	if len(d.refusals) == 0 {
		return nil
	}
	texts := make([]string, len(d.refusals))
	for i, r := range d.refusals {
		texts[i] = r.text
	}
	message := "not a place/transition net: it has " + strings.Join(texts, ", ")
	if len(d.refusals) == 1 && d.refusals[0].feature == Time {
		message += "; --ignore-time (ignore_time in the API) reads the underlying untimed net"
	}
	return errors.New(message)
}

// Line returns the number of the line that holds a position.
func Line(text string, at int) int { return 1 + strings.Count(text[:min(at, len(text))], "\n") }

// maxQuoted is the most bytes of a file that a message repeats in one place.
const maxQuoted = 80

// Quote makes a file's text short and safe to print.
func Quote(text string) string {
	if len(text) > maxQuoted {
		return strconv.Quote(strings.ToValidUTF8(text[:maxQuoted], "")) + "..."
	}
	return strconv.Quote(text)
}

// Excerpt quotes the text from a position to the end of its line.
func Excerpt(text string, at int) string {
	line, _, _ := strings.Cut(text[at:min(len(text), at+maxQuoted+1)], "\n")
	return Quote(strings.TrimSpace(line))
}

// Tail quotes the end of the last line of text.
func Tail(text string) string {
	start := max(len(text)-maxQuoted/2, strings.LastIndexByte(text, '\n')+1)
	return Quote(strings.TrimSpace(strings.ToValidUTF8(text[start:], "")))
}

// Printable makes another package's message, which may repeat a file's text, short and safe to print.
func Printable(message string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, fmt.Sprintf("%.*s", 2*maxQuoted, message))
}
