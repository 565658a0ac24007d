package questions

import (
	"fmt"
	"slices"
	"strings"
)

const separators = "\t,;|"

// header is a table's first row, with a scanner for the rows below it.
type header struct {
	names []string
	below scanner
}

// findHeader prefers a header with the three columns of a question about resources, so that nothing in the
// title of such a table is taken for the header of comparisons.
func (b *Batch) findHeader(text string) (header, bool) {
	checks, hasChecks := headerWith(text, "net", "left", "right")
	comparisons, hasComparisons := headerWith(text, "first", "second")
	if !hasChecks {
		return comparisons, hasComparisons && !slices.ContainsFunc(strings.Split(text, "\n"), isObject)
	}
	if hasComparisons && comparisons.below.line < checks.below.line {
		b.Warnings = append(b.Warnings, fmt.Sprintf(
			"all above line %d is skipped as a title; to mix both kinds of question, give them one header",
			checks.below.line-1))
	}
	return checks, true
}

// headerWith returns the first line that has these columns, whatever separates them. The lines above it
// are the table's title.
func headerWith(text string, needed ...string) (header, bool) {
	for s := (scanner{rest: text, line: 1}); s.rest != ""; s.skipLine() {
		line, _, _ := strings.Cut(s.rest, "\n")
		if isObject(line) {
			break
		}
		for _, separator := range []byte(separators) {
			names := columnNames((&scanner{rest: line, separator: separator}).row())
			if !slices.ContainsFunc(needed, func(name string) bool { return !slices.Contains(names, name) }) {
				s.separator = separator
				s.skipLine()
				return header{names, s}, true
			}
		}
	}
	return header{}, false
}

func columnNames(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = columnName(cell)
	}
	return names
}

type row struct {
	line  int
	cells []string
}

func (b *Batch) readTable(h header) error {
	for i, name := range h.names {
		switch {
		case slices.Contains(occasionalColumns, name):
		case !slices.Contains(columns, name):
			b.ignore(name)
		case slices.Contains(h.names[:i], name) && !repeatable(name):
			return fmt.Errorf("line %d: the column %s is there twice", h.below.line-1, name)
		}
	}
	rows := h.rows()
	// A comma in a resource that is not quoted shifts the cells after it, perhaps onto an empty one.
	// So empty cells beyond the header are harmless only if every row has as many.
	even := !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) })
	for _, r := range rows {
		q := newQuestion(r.line)
		known := min(len(r.cells), len(h.names))
		extra := r.cells[known:]
		if strings.Join(extra, "") != "" || len(extra) > 0 && h.below.separator == ',' && !even {
			q.fail(fmt.Errorf("the row has %d cells, and the header %d; put a cell that has %q in double quotes",
				len(r.cells), len(h.names), h.below.separator))
		}
		for i, cell := range r.cells[:known] {
			q.set(h.names[i], cell)
		}
		b.add(q)
	}
	return nil
}

// rows leaves out empty rows, rules, comments, and the header where tables were joined.
func (h header) rows() (rows []row) {
	for s := h.below; s.rest != ""; {
		if line, _, _ := strings.Cut(s.rest, "\n"); isComment(line) {
			s.skipLine()
			continue
		}
		r := row{line: s.line}
		r.cells = s.row()
		if strings.Trim(strings.Join(r.cells, ""), "-:=") != "" && !slices.Equal(columnNames(r.cells), h.names) {
			rows = append(rows, r)
		}
	}
	return rows
}
