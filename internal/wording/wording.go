// Package wording writes numbers, names and resources for people to read, so that explanations, the
// terminal and pictures all say the same. Long texts are cut, so they cannot be read back.
package wording

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/petri"
)

// maxNameRunes is the length at which a name is cut.
const maxNameRunes = 60

// uuid matches what converters put in the names that they make up. Some kinds differ only at the start, and
// others only at the end.
var uuid = regexp.MustCompile(`(?i)([0-9a-f]{4})[0-9a-f]{4}(?:-[0-9a-f]{4}){3}-[0-9a-f]{8}([0-9a-f]{4})`)

// Name cuts a long name, and the middle out of a UUID.
func Name(name string) string {
	const uuidLength = 36
	name = Clip(name, maxNameRunes)
	if len(name) < uuidLength {
		return name
	}
	return uuid.ReplaceAllString(name, "$1…$2")
}

// Word writes a name or a label, in quotes if it needs them.
func Word[S ~string](text S) string { return Name(petri.Quote(string(text))) }

// Clip cuts text to at most this many characters, and marks the cut.
func Clip(text string, characters int) string {
	if len(text) <= characters || utf8.RuneCountInString(text) <= characters {
		return text
	}
	return string([]rune(text)[:max(characters-1, 0)]) + "…"
}

// Number writes a count with its thousands separated, such as "12,000".
func Number[N ~int | ~int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count writes a number of things, such as "1 law" or "12,000 laws".
func Count[N ~int | ~int64](n N, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "s"):
		return Number(n) + " " + noun + "es"
	}
	return Number(n) + " " + noun + "s"
}
