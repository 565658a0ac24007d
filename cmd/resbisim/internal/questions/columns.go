package questions

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/words"
)

// columns are named as the arguments and flags of check.
var columns = []string{"id", "net", "left", "right", "relation", "strategy", "depth", "relabel", "hide", "timeout"}

// occasionalColumns matter only to comparisons, or under the flag of their name. Elsewhere they may hold
// anything, as they could in files that are older than they are.
var occasionalColumns = []string{"first", "second", "finish", "weak", "expect"}

func columnName(heading string) string {
	return strings.ToLower(strings.Trim(heading, "# \t\u00a0\ufeff"))
}

// repeatable columns may stand several times, like their flags.
func repeatable(name string) bool { return name == "relabel" || name == "hide" }

func newQuestion(line int) Question {
	return Question{Line: line, Request: new(pb.DecideRequest), occasional: map[string][]string{}}
}

// fail keeps a row's first fault.
func (q *Question) fail(err error) {
	if q.Err == nil {
		q.Err = err
	}
}

// set ignores an empty cell and a column that it does not know.
func (q *Question) set(name, text string) {
	text = strings.TrimSpace(text)
	switch {
	case text == "":
	case name == "id":
		q.ID = text
	case name == "net":
		q.NetPath = text
	case slices.Contains(columns, name):
		q.fail(words.Set(q.Request, name, text))
	case slices.Contains(occasionalColumns, name):
		q.occasional[name] = append(q.occasional[name], text)
	}
}

// readSwitch returns nil for an empty cell.
func (q *Question) readSwitch(name string) *bool {
	text := q.cell(name)
	if text == "" {
		return nil
	}
	on, err := words.Switch(text)
	if err != nil {
		q.fail(fmt.Errorf("%s is %.80q: %w", name, text, err))
	}
	return &on
}

// cell returns the text of an occasional column, now that it is known to matter.
func (q *Question) cell(name string) string {
	texts := q.occasional[name]
	if len(texts) > 1 {
		q.fail(fmt.Errorf("%s is there twice", name))
	}
	return strings.Join(texts, " ")
}

// readOptions reads the columns that a flag or a comparison brings into force, and warns of the others.
func (b *Batch) readOptions(flags Flags) error {
	if flags.Expect && !b.has("expect") { // the batch would pass whatever its verdicts
		return errors.New("--expect needs a column or key expect, with yes or no in it")
	}
	if !flags.Expect && b.has("expect") {
		b.Warnings = append(b.Warnings, "the column expect is ignored without --expect")
	}
	weak := flags.Weak || slices.ContainsFunc(b.Questions, Question.Compares)
	if !weak && b.has("weak") {
		b.Warnings = append(b.Warnings, "the column weak is ignored without --weak, so no question is weak")
	}
	for i := range b.Questions {
		q := &b.Questions[i]
		if weak {
			q.Weak = q.readSwitch("weak")
		}
		if flags.Expect {
			q.readExpectation()
		}
	}
	return nil
}

// has reports whether any row has anything in an occasional column.
func (b *Batch) has(column string) bool {
	return slices.ContainsFunc(b.Questions, func(q Question) bool { return len(q.occasional[column]) > 0 })
}

// readExpectation fails the row for a cell that is no verdict.
func (q *Question) readExpectation() {
	text := q.cell("expect")
	if text == "" {
		return
	}
	var err error
	q.Expected, err = words.Verdict(text)
	if err != nil {
		q.fail(fmt.Errorf("expect is %.80q: %w", text, err))
	}
}

// add takes a row for a comparison only if it has no part of a question about resources.
func (b *Batch) add(q Question) {
	hasNet := q.NetPath != "" || q.Request.GetSource() != nil
	asksOfResources := hasNet || q.Request.Left != nil || q.Request.Right != nil
	if !asksOfResources && len(q.occasional["first"])+len(q.occasional["second"]) > 0 {
		q.finishComparison()
	} else {
		q.finishCheck()
		for _, name := range []string{"first", "second", "finish"} {
			if len(q.occasional[name]) > 0 {
				b.ignore(name)
			}
		}
	}
	b.Questions = append(b.Questions, q)
}

func (q *Question) finishComparison() {
	q.First, q.Second, q.Finish = q.cell("first"), q.cell("second"), q.readSwitch("finish")
	switch relation := q.Request.GetRelation(); {
	case q.First == "":
		q.fail(errors.New("first is missing"))
	case q.Second == "":
		q.fail(errors.New("second is missing"))
	case relation != pb.Relation_RELATION_UNSPECIFIED && relation != pb.Relation_RELATION_BISIMILARITY,
		q.Request.Depth != nil, q.Request.GetStrategy() == pb.Strategy_STRATEGY_PAPER:
		q.fail(errors.New("two nets are compared for bisimilarity only, " +
			"with no depth, and not by the paper's strategy"))
	}
}

// finishCheck takes no missing side for the empty resource, since two of those would be equivalent.
func (q *Question) finishCheck() {
	switch {
	case q.NetPath == "" && q.Request.GetSource() == nil:
		q.fail(errors.New("net is missing"))
	case q.NetPath != "" && q.Request.GetSource() != nil:
		q.fail(errors.New("there is both a net and a file"))
	case q.Request.GetLeft() == nil:
		q.fail(errors.New("left is missing; the empty resource is written 0"))
	case q.Request.GetRight() == nil:
		q.fail(errors.New("right is missing; the empty resource is written 0"))
	}
}
