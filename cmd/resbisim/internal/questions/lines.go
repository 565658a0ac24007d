package questions

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/words"
)

func isObject(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), `{`) }

// readLines reads JSON Lines. An object's keys are a table's columns, or the fields of a DecideRequest.
func (b *Batch) readLines(text string) error {
	lines := strings.Split(text, "\n")
	switch {
	case strings.TrimSpace(text) == "":
		return errors.New("it is empty")
	case (!isObject(text) || strings.Contains(strings.TrimSpace(text), "\n")) && json.Valid([]byte(text)):
		return errors.New("it is one JSON document; " +
			"write each question as an object on a line of its own, as `jq -c` does")
	case !slices.ContainsFunc(lines, isObject):
		return errors.New("expected JSON Lines, or a table with a header that has the columns net, left and right, " +
			"or first and second, separated by tabs, commas, semicolons or bars")
	}
	for i, line := range lines {
		line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
		if line == "" || isComment(line) {
			continue
		}
		q := newQuestion(i + 1)
		q.fail(b.readObject(&q, []byte(line)))
		b.add(q)
	}
	return nil
}

func (b *Batch) readObject(q *Question, line []byte) error {
	if err := json.Unmarshal(line, new(json.RawMessage)); err != nil {
		return fmt.Errorf("the line is not JSON: %w", err)
	} else if line[0] != '{' {
		return errors.New("the line is not a JSON object")
	}
	return words.EachMember(line, columnName, func(m words.Member) error {
		b.readMember(q, m) // goes on after a fault, so that the row's report has its id
		return nil
	})
}

func (b *Batch) readMember(q *Question, m words.Member) {
	switch {
	case m.Name == "file" || m.Name == "budget" ||
		m.Structured() && slices.Contains([]string{"net", "left", "right", "relabel"}, m.Name):
		q.fail(words.SetField(q.Request, m.Name, m.Value))
	case slices.Contains(occasionalColumns, m.Name):
		q.set(m.Name, m.Text())
	case !slices.Contains(columns, m.Name):
		b.ignore(m.Name)
	case m.Structured():
		q.fail(fmt.Errorf("%s must be a string or a number", m.Name))
	default:
		q.set(m.Name, m.Text())
	}
}
