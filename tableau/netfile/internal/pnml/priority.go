package pnml

import "github.com/resbisim/resbisim/tableau/netfile/internal/draft"

// priorities finds out whether transitions differ in priority. PIPE and TAPAAL write one on every
// transition, and equal priorities restrict nothing.
type priorities struct {
	first, different ranked
	someUnranked     bool
}

type ranked struct {
	transition *element
	priority   string
}

func (p *priorities) add(e *element, priority string) {
	switch {
	case priority == "":
		p.someUnranked = true
	case p.first.transition == nil:
		p.first = ranked{e, priority}
	case p.different.transition == nil && priority != p.first.priority:
		p.different = ranked{e, priority}
	}
}

func (r *reader) checkPriorities() {
	first, culprit := r.priorities.first, r.priorities.different
	// The tools' defaults are 0 and 1, so another value is the one that someone set.
	if !oneOf(first.priority, "", "0", "1") && (culprit.transition != nil || r.priorities.someUnranked) {
		culprit = first
	}
	if e := culprit.transition; e != nil {
		r.Refuse(e.at, draft.Priorities, e.String()+" with priority "+draft.Quote(culprit.priority))
	}
}
