package netfile_test

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/netfile"
)

func FuzzPNML(f *testing.F) { fuzz(f, pnmlReadings, pnmlFaults) }
func FuzzTina(f *testing.F) { fuzz(f, tinaReadings, tinaFaults) }
func FuzzLoLA(f *testing.F) { fuzz(f, lolaReadings, lolaFaults) }
func FuzzAPT(f *testing.F)  { fuzz(f, aptReadings, aptFaults) }
func FuzzAut(f *testing.F)  { fuzz(f, autReadings, autFaults) }
func FuzzJSON(f *testing.F) { fuzz(f, jsonReadings, jsonFaults) }

// fuzz checks that any input gives a valid net that can be written and read back, or an error, and
// that every message is short and safe to print.
func fuzz(f *testing.F, readings []reading, faults []fault) {
	for _, r := range readings {
		f.Add([]byte(r.text), r.options.IgnoreTime)
		if file := read(f, r.text, r.options); slices.Contains(writtenFormats, file.Format) {
			f.Add([]byte(write(f, file.Net, file.Format)), false)
		}
	}
	for _, r := range faults {
		f.Add([]byte(r.text), r.options.IgnoreTime)
	}
	f.Fuzz(func(t *testing.T, data []byte, ignoreTime bool) {
		file, err := netfile.Read(t.Context(), data, netfile.Options{IgnoreTime: ignoreTime})
		if err != nil {
			checkMessage(t, err.Error())
			return
		}
		for _, warning := range file.Warnings {
			checkMessage(t, warning)
		}
		checkRoundTrip(t, file.Net)
	})
}

func checkMessage(t *testing.T, message string) {
	t.Helper()
	if !utf8.ValidString(message) || strings.ContainsFunc(message, unicode.IsControl) || len(message) > 10_000 {
		t.Errorf("unsafe message %q", message)
	}
	if !strings.Contains(message, "line ") && !strings.HasPrefix(message, "the file is ") {
		t.Errorf("the message %q gives no line", message)
	}
}

// A reader's loop that forgets to stop at the first error never ends, and this test with it.
func TestJunkAnywhereEndsInANetOrAnError(t *testing.T) {
	for _, r := range slices.Concat(tinaReadings, lolaReadings, aptReadings, jsonReadings, autReadings) {
		for at := range min(len(r.text), 400) {
			for _, junk := range []string{" x y ", "("} {
				file, err := netfile.Read(t.Context(), []byte(r.text[:at]+junk+r.text[at:]), r.options)
				if err != nil {
					checkMessage(t, err.Error())
				} else if err := file.Net.Validate(); err != nil {
					t.Errorf("%s, with %q at %d: %v", r.name, junk, at, err)
				}
			}
		}
	}
}
