package tina

import (
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// arcs reads `left -> right`, if it is there. Ends takes the next name and returns both ends of its arc.
func (p *parser) arcs(left, right draft.Role, ends func() (petri.Place, petri.Transition)) {
	start := p.at
	for p.kind == name {
		p.arc(left, ends)
	}
	if !p.take("->") {
		if p.at != start {
			p.missingArrow(start)
		}
		return
	}
	for p.kind == name {
		if p.Text[p.at-1] == '\n' {
			p.continuation()
		}
		p.arc(right, ends)
	}
	if p.kind == keyword && !p.startsLine {
		p.Warn(p.at, "%q in the middle of a line starts a new declaration; as a name, write it {%s}", p.text, p.text)
	}
}

func (p *parser) missingArrow(start int) {
	switch {
	case p.kind == keyword && !p.startsLine:
		p.word(`a name or "->"`)
	case p.kind == sign:
		p.Expected(p.at, `a name or "->"`)
	default:
		p.Fail(start, `expected "->" in %s`, draft.Excerpt(p.Text, start))
	}
}

// continuation checks a line that is not indented and yet adds arcs to the line before. That is
// legal, but so would be a misspelt keyword or a command of Tina's .tpn scripts.
func (p *parser) continuation() {
	switch p.Text[p.at:p.after] {
	case "new", "dup", "merge", "sync", "chain", "ren", "load", "source":
		p.Fail(p.at, "%s is a command of a .tpn script; have Tina save the net that it builds as .net",
			draft.Excerpt(p.Text, p.at))
	}
	p.Warn(p.at, "%s has no keyword, so it is read as more arcs of the declaration before it",
		draft.Excerpt(p.Text, p.at))
}

func (p *parser) arc(role draft.Role, ends func() (petri.Place, petri.Transition)) {
	arc := draft.Arc{At: p.at, Role: role, Weight: 1}
	arc.Place, arc.Transition = ends()
	switch {
	case p.kind != sign:
	case p.take("*"):
		if p.take("*") {
			p.refuseArc(arc, draft.ResetArcs)
		} else {
			arc.Weight = p.count("weight")
		}
	case p.take("?"):
		if p.take("-") {
			p.refuseArc(arc, draft.InhibitorArcs)
		} else if role == draft.Produce {
			p.Fail(arc.At, "the read arc %s is on the side of the arrow that produces tokens",
				draft.Excerpt(p.Text, arc.At))
		}
		arc.Role, arc.Weight = draft.Read, p.count("weight")
	case p.take("!"):
		p.refuseArc(arc, draft.StopwatchArcs)
		p.take("-")
		p.count("weight")
	}
	p.AddArc(arc)
}

func (p *parser) refuseArc(arc draft.Arc, feature draft.Feature) {
	p.Refuse(arc.At, feature, "the arc between place "+draft.Quote(p.Places[arc.Place].ID)+
		" and transition "+draft.Quote(p.Transitions[arc.Transition].ID))
}

// count reads a number with an optional suffix, each a thousand times the one before.
func (p *parser) count(what string) petri.Count {
	at := p.at
	p.take("-")
	if p.kind != name {
		p.Expected(p.at, "a "+what)
		return 0
	}
	text := p.Text[at:p.after]
	digits, scale := text, petri.Count(1)
	for range 1 + strings.IndexByte("KMGTPE", text[len(text)-1]) {
		digits, scale = text[:len(text)-1], scale*1000
	}
	p.next()
	return p.ScaledCount(at, what, text, digits, scale)
}
