package questions

import (
	"errors"
	"fmt"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
)

// column puts the text of a cell, which is not empty, into a question.
type column func(q *Question, text string) error

// columns are named as the arguments and flags of check.
var columns = map[string]column{
	"id":       plain(func(q *Question, text string) { q.ID = text }),
	"net":      plain(func(q *Question, text string) { q.NetPath = text }),
	"left":     plain(func(q *Question, text string) { q.Request.Left = &pb.Resource{Text: text} }),
	"right":    plain(func(q *Question, text string) { q.Request.Right = &pb.Resource{Text: text} }),
	"relation": parsed(words.Relations.Parse, func(r *pb.DecideRequest, v pb.Relation) { r.Relation = v }),
	"strategy": parsed(words.Strategies.Parse, func(r *pb.DecideRequest, v pb.Strategy) { r.Strategy = v }),
	"depth":    parsed(words.Count, func(r *pb.DecideRequest, k int64) { r.Depth = &k }),
	"relabel":  parsed(words.Relabel, addRule),
	"hide":     parsed(words.Hide, addRule),
	"timeout":  setTimeout,
}

var (
	errTwoNets  = errors.New("there is both a net and a file")
	errTwoTimes = errors.New("there is both a timeout and a budget.time")
)

func setTimeout(q *Question, text string) error {
	limit, err := words.Timeout(text)
	if q.Request.GetBudget().GetTime() != nil {
		return errTwoTimes
	}
	proto.Merge(q.Request, &pb.DecideRequest{Budget: &pb.Budget{Time: durationpb.New(limit)}})
	return err
}

func addRule(r *pb.DecideRequest, rule *pb.RelabelRule) { r.Relabel = append(r.Relabel, rule) }

func plain(set func(*Question, string)) column {
	return func(q *Question, text string) error {
		set(q, text)
		return nil
	}
}

func parsed[T any](parse func(string) (T, error), set func(*pb.DecideRequest, T)) column {
	return func(q *Question, text string) error {
		value, err := parse(text)
		if err == nil {
			set(q.Request, value)
		}
		return err
	}
}

func columnName(heading string) string {
	return strings.ToLower(strings.Trim(heading, "# \t\u00a0\ufeff"))
}

// repeatable columns may stand several times, like their flags.
func repeatable(name string) bool { return name == "relabel" || name == "hide" }

func newQuestion(line int) Question { return Question{Line: line, Request: new(pb.DecideRequest)} }

// fail keeps a row's first fault.
func (q *Question) fail(err error) {
	if q.Err == nil {
		q.Err = err
	}
}

// set ignores an empty cell and a column that it does not know.
func (q *Question) set(name, text string) {
	text = strings.TrimSpace(text)
	if text == "" || columns[name] == nil {
		return
	}
	if err := columns[name](q, text); err != nil {
		q.fail(fmt.Errorf("%s is %.80q: %w", name, text, err))
	}
}

// add takes no missing side for the empty resource, since two of those would be equivalent.
func (b *Batch) add(q Question) {
	switch {
	case q.NetPath == "" && q.Request.GetSource() == nil:
		q.fail(errors.New("net is missing"))
	case q.NetPath != "" && q.Request.GetSource() != nil:
		q.fail(errTwoNets)
	case q.Request.GetLeft() == nil:
		q.fail(errors.New("left is missing; the empty resource is written 0"))
	case q.Request.GetRight() == nil:
		q.fail(errors.New("right is missing; the empty resource is written 0"))
	}
	b.Questions = append(b.Questions, q)
}
