package questions

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func isObject(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), `{`) }

// readLines reads JSON Lines. An object's keys are a table's columns, or the fields of a DecideRequest.
func (b *Batch) readLines(text string) error {
	lines := strings.Split(text, "\n")
	switch {
	case strings.TrimSpace(text) == "":
		return errors.New("it is empty")
	case (!isObject(text) || strings.Contains(strings.TrimSpace(text), "\n")) && json.Valid([]byte(text)):
		return errors.New("it is one JSON document; write each question as an object on a line of its own, as `jq -c` does")
	case !slices.ContainsFunc(lines, isObject):
		return errors.New("expected JSON Lines, or a table with a header that has the columns net, left and right, " +
			"separated by tabs, commas, semicolons or bars")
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

// readObject takes the keys one by one: the order of rules matters, and a repeated key is ambiguous.
func (b *Batch) readObject(q *Question, line []byte) error {
	if err := json.Unmarshal(line, new(json.RawMessage)); err != nil {
		return fmt.Errorf("the line is not JSON: %w", err)
	} else if line[0] != '{' {
		return errors.New("the line is not a JSON object")
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	_, err := decoder.Token()
	for seen := map[string]bool{}; err == nil && decoder.More(); {
		var value json.RawMessage
		var token json.Token
		if token, err = decoder.Token(); err != nil {
			break
		}
		if err = decoder.Decode(&value); err != nil {
			break
		}
		name := columnName(fmt.Sprint(token))
		if seen[name] {
			return fmt.Errorf("the key %.40q is there twice", name)
		}
		seen[name] = true
		b.readValue(q, name, value)
	}
	return err
}

func (b *Batch) readValue(q *Question, name string, value json.RawMessage) {
	var text string
	switch structured := value[0] == '{' || value[0] == '['; {
	case name == "file" || name == "budget" ||
		structured && slices.Contains([]string{"net", "left", "right", "relabel"}, name):
		q.fail(mergeField(q.Request, name, value))
	case columns[name] == nil:
		b.ignore(name)
	case structured:
		q.fail(fmt.Errorf("%s must be a string or a number", name))
	case json.Unmarshal(value, &text) == nil: // null, like an empty cell, sets nothing
		q.set(name, text)
	default:
		q.set(name, string(value))
	}
}

func mergeField(request *pb.DecideRequest, name string, value json.RawMessage) error {
	var part pb.DecideRequest
	if err := protojson.Unmarshal(fmt.Appendf(nil, "{%q:%s}", name, value), &part); err != nil {
		_, fault, _ := strings.Cut(err.Error(), "): ") // its position is not one in the line
		return fmt.Errorf("%s: %s", name, cmp.Or(fault, err.Error()))
	}
	if part.GetSource() != nil && request.GetSource() != nil {
		return errTwoNets
	}
	if part.GetBudget().GetTime() != nil && request.GetBudget().GetTime() != nil {
		return errTwoTimes
	}
	proto.Merge(request, &part)
	return nil
}
