package questions

import "strings"

// scanner splits text into rows of cells.
//
// It is not encoding/csv because a resource has quotes of its own, as in `"my place" + b`, which
// that package would refuse, or read as a cell that swallows the rows below.
type scanner struct {
	rest      string
	line      int // of the start of rest
	separator byte
}

func (s *scanner) row() (cells []string) {
	for {
		cell, after, quoted := s.quotedCell()
		if !quoted {
			end := strings.IndexAny(s.rest, "\n"+string(s.separator))
			if end < 0 {
				end = len(s.rest)
			}
			cell, after = s.rest[:end], s.rest[end:]
		}
		s.line += strings.Count(cell, "\n")
		cells = append(cells, strings.TrimSpace(cell))
		s.rest = after[min(1, len(after)):]
		if after == "" || after[0] == '\n' {
			s.line++
			return cells
		}
	}
}

// quotedCell reads a cell that is in quotes from end to end, with any quote inside it doubled.
func (s *scanner) quotedCell() (cell, after string, quoted bool) {
	body, quoted := strings.CutPrefix(strings.TrimLeft(s.rest, " "), `"`)
	for at := 0; quoted; at += len(`""`) {
		next := strings.IndexByte(body[at:], '"')
		if next < 0 {
			break
		}
		at += next
		if !strings.HasPrefix(body[at:], `""`) {
			after = strings.TrimLeft(body[at+1:], " ")
			endsCell := after == "" || after[0] == '\n' || after[0] == s.separator
			return strings.ReplaceAll(body[:at], `""`, `"`), after, endsCell
		}
	}
	return "", "", false
}

func (s *scanner) skipLine() {
	_, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
}
