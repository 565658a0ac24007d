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

// findHeader returns the first line that has the three columns of a question, whatever separates
// them. The lines above it are the table's title.
func findHeader(text string) (header, bool) {
	for s := (scanner{rest: text, line: 1}); s.rest != ""; s.skipLine() {
		line, _, _ := strings.Cut(s.rest, "\n")
		if isObject(line) {
			break
		}
		for _, separator := range []byte(separators) {
			names := columnNames((&scanner{rest: line, separator: separator}).row())
			if slices.Contains(names, "net") && slices.Contains(names, "left") && slices.Contains(names, "right") {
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
		if columns[name] == nil {
			b.ignore(name)
		} else if slices.Contains(h.names[:i], name) && !repeatable(name) {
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
