// Package tina reads and writes the .net format of the Tina toolbox.
//
// As in Tina, a keyword starts a declaration and a line break is only a space. Nodes are numbered
// in order of first mention.
package tina

import (
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

type parser struct {
	lexer
	places      *draft.Table
	transitions *draft.Table
	final       draft.Marking
	earlyLabels []labelling // those that came before any transition of their name
}

// labelling is an lb declaration.
type labelling struct {
	at    int
	node  string
	label petri.Label
}

// Read reads the draft's text into it.
func Read(d *draft.Draft) {
	places, transitions := d.ReserveNodes(countDeclarations(d.Text))
	p := parser{lexer: lexer{Draft: d}, places: draft.NewTable(places), transitions: draft.NewTable(transitions)}
	for p.next(); p.kind != end; {
		p.declaration()
	}
	p.applyEarlyLabels()
	p.ResolveFinal(p.final, func(id string) (petri.Place, bool) {
		number, ok := p.places.Get(id)
		return petri.Place(number), ok
	})
}

// countDeclarations estimates the size of the net, so that its lists need not be copied as they grow.
func countDeclarations(text string) (places, transitions int) {
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "pl ") {
			places++
		} else if strings.HasPrefix(line, "tr ") {
			transitions++
		}
	}
	return places, transitions
}

func (p *parser) declaration() {
	at, word, startsLine := p.at, p.text, p.startsLine
	if p.kind != keyword {
		p.Expected(at, "a declaration (net, pl, tr, lb, nt or pr)")
	}
	p.next()
	if p.kind != name && !startsLine {
		p.Fail(at, "the keyword %q has no name after it; as a name itself, write it {%s}", word, word)
	}
	switch word {
	case "pl":
		p.placeDeclaration()
	case "tr":
		p.transitionDeclaration()
	case "net":
		p.Name = p.word("the net's name")
	case "lb":
		p.labelDeclaration(at)
	case "nt":
		p.word("the note's name")
		p.word("0 or 1")
		p.word("the note's text")
	case "pr":
		p.Refuse(at, draft.Priorities, draft.Excerpt(p.Text, at))
		for p.kind == name || p.kind == sign {
			p.next()
		}
	}
}

func (p *parser) placeDeclaration() {
	place := p.place()
	if p.take(":") {
		p.word("a label") // An observer sees only the labels of transitions.
	}
	if at := p.at; p.take("(") {
		p.AddTokens(at, place, p.count("marking"))
		p.expect(")")
	}
	p.arcs(draft.Produce, draft.Consume, func() (petri.Place, petri.Transition) { return place, p.transition() })
	if p.kind == nameNote {
		p.Places[place].Name = p.Unquote(p.at, p.text)
		p.next()
	}
	if p.kind == finalNote {
		p.final.At = p.at
		p.AddEntry(&p.final, p.Places[place].ID, p.text)
		p.next()
	}
}

func (p *parser) transitionDeclaration() {
	t := p.transition()
	if p.take(":") {
		p.Transitions[t].Label = petri.Label(p.word("a label"))
	}
	p.interval(t)
	p.arcs(draft.Consume, draft.Produce, func() (petri.Place, petri.Transition) { return p.place(), t })
	if p.kind == nameNote {
		p.Transitions[t].Name = p.Unquote(p.at, p.text)
		p.next()
	}
}

func (p *parser) interval(t petri.Transition) {
	at := p.at
	closed := p.take("[")
	if !closed && !p.take("]") {
		return
	}
	earliest := p.word("the earliest time")
	p.expect(",")
	latest := p.word("the latest time, or w")
	after := p.after
	if !p.take("[") && !p.take("]") {
		p.Expected(p.at, `"[" or "]" to end the interval`)
	}
	if !closed || earliest != "0" || latest != "w" {
		p.Refuse(at, draft.Time, "transition "+draft.Quote(p.Transitions[t].ID)+" with "+draft.Quote(p.Text[at:after]))
	}
}

func (p *parser) labelDeclaration(at int) {
	node, label := p.word("a place or a transition"), petri.Label(p.word("a label"))
	if t, ok := p.transitions.Get(node); ok {
		p.Transitions[t].Label = label
	} else {
		p.earlyLabels = draft.Append(p.Draft, p.earlyLabels, labelling{at, node, label})
	}
}

// applyEarlyLabels goes backwards, because the last label that a node is given counts.
func (p *parser) applyEarlyLabels() {
	for i := len(p.earlyLabels) - 1; i >= 0 && p.OK(); i-- {
		lb := p.earlyLabels[i]
		if t, ok := p.transitions.Get(lb.node); ok {
			if p.Transitions[t].Label == "" {
				p.Transitions[t].Label = lb.label
			}
		} else if _, ok := p.places.Get(lb.node); !ok {
			p.Fail(lb.at, "lb labels %s, which is neither a place nor a transition", draft.Quote(lb.node))
		}
	}
}

func (p *parser) place() petri.Place {
	at := p.at
	id := p.id("a place")
	if number, ok := p.places.Get(id); ok {
		return petri.Place(number)
	}
	place := p.AddPlace(at, petri.PlaceInfo{ID: id})
	p.places.Add(id, int32(place))
	return place
}

func (p *parser) transition() petri.Transition {
	at := p.at
	id := p.id("a transition")
	if number, ok := p.transitions.Get(id); ok {
		return petri.Transition(number)
	}
	t := p.AddTransition(at, petri.TransitionInfo{ID: id})
	p.transitions.Add(id, int32(t))
	return t
}

func (p *parser) id(what string) string {
	if p.kind == name && p.text == "" {
		p.Fail(p.at, `%s has the empty name "{}"`, what)
	}
	return p.word(what)
}
