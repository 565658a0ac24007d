package budget_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

func TestAttemptsNest(t *testing.T) {
	const finished, spent, overflowed = budget.Finished, budget.Spent, budget.Overflowed
	steps := func(n int) func(*budget.Meter) {
		return func(m *budget.Meter) {
			for range n {
				m.Charge(1)
			}
		}
	}
	overflow := func(*budget.Meter) { budget.Stop(petri.ErrOverflow) }
	// The outer attempt takes 10 steps, makes the inner one, and takes 10 more.
	for name, c := range map[string]struct {
		outer, inner budget.Work
		attempt      func(*budget.Meter)
		endings      []budget.Ending // of those calls of Try that return, the inner first
		work         budget.Work
	}{
		"both finish":                  {100, 50, steps(5), []budget.Ending{finished, finished}, 25},
		"the inner is spent":           {100, 50, steps(1e6), []budget.Ending{spent, finished}, 70},
		"the outer ends the inner":     {30, budget.Endless, steps(1e6), []budget.Ending{spent}, 30},
		"both end on the same step":    {60, 50, steps(1e6), []budget.Ending{spent}, 60},
		"the outer is spent later":     {65, 50, steps(1e6), []budget.Ending{spent, spent}, 65},
		"the inner limit is forgotten": {100, 6, steps(5), []budget.Ending{finished, finished}, 25},
		"an overflow ends the inner":   {100, 50, overflow, []budget.Ending{overflowed, finished}, 20},
	} {
		m := budget.New(t.Context(), 0, 0, nil)
		var endings []budget.Ending
		err := m.Run(func() {
			outer := m.Try(c.outer, func() {
				steps(10)(m)
				inner := m.Try(c.inner, func() { c.attempt(m) })
				endings = append(endings, inner)
				steps(10)(m)
			})
			endings = append(endings, outer)
			steps(10_000)(m) // no limit is left behind
		})
		if work := m.Work() - 10_000; err != nil || !slices.Equal(endings, c.endings) || work != c.work {
			t.Errorf("%s: got %v after %d steps, and %v", name, endings, work, err)
		}
	}
}

func TestASpentBudgetEndsEveryAttempt(t *testing.T) {
	m := budget.New(t.Context(), 1, 0, nil)
	err := m.Run(func() {
		m.Try(100, func() {
			m.Try(10, func() {
				m.Node()
				m.Node()
			})
			t.Error("the outer attempt went on")
		})
		t.Error("the search went on")
	})
	if !errors.Is(err, budget.ErrNodes) {
		t.Errorf("got %v", err)
	}
	if err := m.Run(func() { m.Charge(1000) }); err != nil {
		t.Errorf("the next run got %v", err)
	}
}
