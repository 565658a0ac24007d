package fast

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
)

// sweepCost is the work to leave between sweeps, so that they take a small share of the time.
func (ls *lemmas) sweepCost() budget.Work { return budget.Work(1000 + 30*ls.goals) }

// sweep marks the lemmas that are proved, drops those that the closed question no longer rests on,
// and reports whether the question is proved.
func (ls *lemmas) sweep(question *goal) bool {
	ls.promote()
	var reached []*lemma
	reach := func(g *goal) {
		for _, step := range g.steps {
			if l := ls.of(step); l.status == assumed && !l.marked {
				l.marked = true
				reached = append(reached, l)
			}
		}
	}
	reach(question)
	for i := 0; i < len(reached); i++ {
		for j := range reached[i].goals {
			reach(&reached[i].goals[j])
		}
	}
	ls.drop(slices.DeleteFunc(ls.assumed, func(l *lemma) bool { return l.marked || l.status != assumed })...)
	ls.assumed, ls.goals = reached, 0
	for _, l := range reached {
		l.marked = false
		ls.goals += len(l.goals)
	}
	ls.agenda.prune()
	return len(reached) == 0
}

// forget ends an attempt. It keeps what is proved, and drops the rest.
func (ls *lemmas) forget(question *goal) {
	ls.promote()
	ls.drop(slices.DeleteFunc(ls.assumed, func(l *lemma) bool { return l.status != assumed })...)
	ls.assumed, ls.goals = nil, 0
	ls.reopen(question)
}

// dropProved gives up the lemmas that forget keeps.
func (ls *lemmas) dropProved() {
	gone := slices.DeleteFunc(slices.Clone(ls.byID), func(l *lemma) bool { return l == nil })
	for _, l := range gone {
		if l.Scope == equiv.ResourceBisimilarity {
			ls.proved.Remove(&l.Equation)
		}
	}
	ls.drop(gone...)
}

// promote marks as proved the greatest set of lemmas whose goals are all closed within that set or
// by lemmas that were proved before.
func (ls *lemmas) promote() {
	var doubtful []*lemma // those with an open goal or a weak answer, and then those that rest on a doubtful one
	doubt := func(l *lemma) {
		if l != nil && !l.marked {
			l.marked = true
			doubtful = append(doubtful, l)
		}
	}
	for _, l := range ls.assumed {
		for i := 0; l.status == assumed && !l.marked && i < len(l.goals); i++ {
			if !l.goals[i].closed || l.goals[i].sequence != nil {
				doubt(l)
			}
		}
	}
	for i := 0; i < len(doubtful); i++ {
		l := doubtful[i]
		l.users = slices.DeleteFunc(l.users, func(u use) bool { return !u.current() })
		for _, u := range l.users {
			doubt(u.goal.owner)
		}
	}
	for _, l := range ls.assumed {
		if l.status == assumed && !l.marked {
			l.status, l.users = proved, nil
			if l.Scope == equiv.ResourceBisimilarity {
				ls.proved.Add(&l.Equation)
			}
		}
		l.marked = false
	}
}
