package draft

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// warnOfLookAlikes finds a name that is spelt in two of Unicode's ways, as when a file was edited on
// two systems. To join them would change nets that are meant so, but nobody could see the difference.
func (d *Draft) warnOfLookAlikes() {
	if norm.NFC.IsNormalString(d.Text) {
		return
	}
	d.warnOfLookAlike("place ids", len(d.Places), func(i int) string { return d.Places[i].ID })
	d.warnOfLookAlike("labels", len(d.Transitions), func(i int) string { return string(d.Transitions[i].Label) })
}

func (d *Draft) warnOfLookAlike(what string, count int, name func(int) string) {
	spellings := map[string]string{}
	for i := range count {
		spelling := name(i)
		normal := norm.NFC.String(spelling)
		if earlier, ok := spellings[normal]; ok && earlier != spelling {
			at := max(0, strings.Index(d.Text, earlier), strings.Index(d.Text, spelling))
			d.Warn(at, "the "+what+" %+.40q and %+.40q look the same, but are different", earlier, spelling)
			return
		}
		spellings[normal] = spelling
	}
}
