// Package questions reads a batch of questions: JSON Lines, or a table as people and spreadsheets
// save it.
package questions

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/netfile"
)

// Question is a row of a batch.
type Question struct {
	Line    int               // where the row starts, counted from 1
	ID      string            // the user's name for it, if any
	NetPath string            // as written; empty if the request has its own net
	Request *pb.DecideRequest // what the row itself says; for a comparison, its rules and budget
	Err     error             // what is wrong with the row, if anything

	First, Second string     // for a comparison: the nets' paths, as written
	Weak, Finish  *bool      // nil if the row does not say
	Expected      pb.Verdict // under --expect

	occasional map[string][]string // the cells of occasionalColumns
}

// Compares reports whether the row asks about two nets.
func (q Question) Compares() bool { return q.First != "" }

// Batch is the content of a file.
type Batch struct {
	Questions []Question
	Warnings  []string

	ignored []string // columns and keys
}

// Flags are those of batch that bring a column into force.
type Flags struct{ Weak, Expect bool }

// Read fails only if the file as a whole cannot be understood. A bad row is a [Question] with an error.
func Read(data []byte, flags Flags) (*Batch, error) {
	b := new(Batch)
	text, err := b.decode(data)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if header, found := b.findHeader(text); found {
		err = b.readTable(header)
	} else {
		err = b.readLines(text)
	}
	if err != nil {
		return nil, err
	}
	if len(b.Questions) == 0 {
		return nil, errors.New("there is no question in it")
	}
	if len(b.ignored) > 0 {
		b.Warnings = append(b.Warnings, "these columns are ignored: "+strings.Join(b.ignored, ", "))
	}
	return b, b.readOptions(flags)
}

// decode falls back on the code page that spreadsheets use in western Europe and America. A wrong
// guess spoils names, which then name no place and no file.
func (b *Batch) decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("it is a workbook or an archive; save the table as CSV")
	}
	text, err := netfile.DecodeText(data)
	if err != nil && !utf8.Valid(data) && !slices.Contains(data, 0) && !hasUTF8(data) {
		b.Warnings = append(b.Warnings, "it is not UTF-8, so it is read as Windows-1252")
		return charmap.Windows1252.NewDecoder().String(string(data))
	}
	return text, err
}

// hasUTF8 looks for a sign that data is UTF-8 with a stray byte, and not in a code page: the byte-order
// mark, or a word that is UTF-8 and not ASCII.
func hasUTF8(data []byte) bool {
	endsWord := func(r rune) bool { return strings.ContainsRune(" \t\r\n,;\"", r) }
	for word := range bytes.FieldsFuncSeq(data, endsWord) {
		if utf8.Valid(word) && utf8.RuneCount(word) < len(word) {
			return true
		}
	}
	return bytes.HasPrefix(data, []byte("\uFEFF"))
}

// maxIgnored keeps the warning short.
const maxIgnored = 12

func (b *Batch) ignore(column string) {
	column = fmt.Sprintf("%.40s", column)
	if column != "" && len(b.ignored) < maxIgnored && !slices.Contains(b.ignored, column) {
		b.ignored = append(b.ignored, column)
	}
}

// isComment wants a space after the #, so that a row whose first cell is "#12" is still a question.
// The fence around text that was pasted from Markdown counts too.
func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return line == "#" || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "```")
}
