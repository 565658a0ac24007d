// Package apt reads the labelled Petri nets of APT, the toolbox for analysis and synthesis.
package apt

import (
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

type parser struct {
	*draft.Lexer
	places      draft.Index[petri.Place]
	transitions draft.Index[petri.Transition]
	uses        []use
	finals      []draft.Marking
	declared    bool // there is a section of nodes
	marked      bool
}

// use is an arc or some initial tokens. Sections come in any order, so its names are looked up last.
type use struct {
	at                int
	place, transition string // no transition for tokens, and no place for the head of a flow
	count             petri.Count
	role              draft.Role
}

// Read reads the draft's text into it.
func Read(d *draft.Draft) {
	p := parser{Lexer: draft.NewLexer(d, measure, draft.SlashComment, draft.StarComment)}
	p.places, p.transitions = draft.NewIndexes(d)
	for p.Token != "" {
		p.section()
	}
	if !p.declared {
		p.Expected(len(p.Text), `".places" or ".transitions"`)
	}
	for i := 0; i < len(p.uses) && p.OK(); i++ {
		p.resolve(p.uses[i])
	}
	for _, marking := range p.finals {
		p.ResolveFinal(marking, p.places.Has)
	}
}

func (p *parser) section() {
	at := p.At
	switch p.Next() {
	case ".name":
		p.Name = p.text()
	case ".description":
		p.text()
	case ".type":
		if p.Token == "LTS" {
			p.Fail(at, `".type LTS" is a transition system, not a place/transition net`)
		} else if !p.Take("LPN") && !p.Take("PN") {
			p.Expected(p.At, "the type LPN or PN")
		}
	case ".options":
		for more := p.atName(); more; more = p.Take(",") {
			p.option("net", p.Name)
		}
	case ".places":
		p.each(p.place)
	case ".transitions":
		p.each(p.transition)
	case ".flows":
		p.each(p.flow)
	case ".initial_marking":
		p.initialMarking(at)
	case ".final_markings":
		for p.Token == "{" {
			p.finalMarking()
		}
	default:
		p.Expected(at, "a section of an APT net, such as .places, .transitions or .flows")
	}
}

func (p *parser) each(entry func(at int, id string)) {
	for p.declared = true; p.atName(); {
		at := p.At
		entry(at, p.Next())
	}
}

func (p *parser) place(at int, id string) {
	p.places.Declare(at, id, p.AddPlace(at, petri.PlaceInfo{ID: id}))
	p.options("place", id)
}

func (p *parser) transition(at int, id string) {
	label := p.options("transition", id)
	p.transitions.Declare(at, id, p.AddTransition(at, petri.TransitionInfo{ID: id, Label: label}))
}

func (p *parser) flow(at int, id string) {
	p.uses = draft.Append(p.Draft, p.uses, use{at: at, transition: id})
	p.Expect(":")
	p.multiset("weight", use{transition: id, role: draft.Consume})
	p.Expect("->")
	p.multiset("weight", use{transition: id, role: draft.Produce})
	p.options("the flow of", id)
}

func (p *parser) initialMarking(at int) {
	if p.marked {
		p.Fail(at, "there is a second initial marking: %s", draft.Excerpt(p.Text, at))
	}
	p.marked = true
	if p.Token == "{" {
		p.multiset("marking", use{})
	}
}

func (p *parser) finalMarking() {
	marking, kept := draft.Marking{At: p.At}, len(p.uses)
	p.multiset("marking", use{})
	for _, u := range p.uses[kept:] {
		p.AddEntry(&marking, u.place, strconv.FormatInt(int64(u.count), 10))
	}
	p.uses = p.uses[:kept]
	if len(marking.Entries) > 0 {
		p.finals = draft.Append(p.Draft, p.finals, marking)
	}
}

// multiset reads `{2*p, q}`, and adds a use like the given one for each entry.
func (p *parser) multiset(what string, u use) {
	p.Expect("{")
	p.List("}", func() {
		u.at, u.count = p.At, 1
		u.place = p.name("a place")
		if p.Take("*") {
			u.count = p.Count(u.at, what, u.place)
			u.place = p.name("a place")
		}
		p.uses = draft.Append(p.Draft, p.uses, u)
	})
}

// options reads `[key="value", flag]` if it is there, and returns the label in it.
func (p *parser) options(kind, id string) (label petri.Label) {
	if p.Take("[") {
		p.List("]", func() {
			if key, value := p.option(kind, id); key == "label" {
				label = petri.Label(value)
			}
		})
	}
	return label
}

// option reads one option. They are free-form, and tools built on APT keep their extensions in them.
func (p *parser) option(kind, id string) (key, value string) {
	at := p.At
	key = p.name("an option")
	if p.Take("=") {
		if p.atName() {
			value = p.Next()
		} else {
			value = p.text()
		}
	}
	if feature := featureOf(strings.ToLower(key)); feature != "" && value != "false" {
		p.Refuse(at, feature, kind+" "+draft.Quote(id)+" with the option "+draft.Quote(key))
	}
	return key, value
}

func featureOf(option string) draft.Feature {
	switch option {
	case "inhibitor", "inhibitors":
		return draft.InhibitorArcs
	case "reset":
		return draft.ResetArcs
	case "capacity":
		return draft.Capacities
	case "priority":
		return draft.Priorities
	case "guard":
		return draft.Guards
	}
	return ""
}

func (p *parser) resolve(u use) {
	if u.transition == "" {
		if place, ok := p.places.Find(u.at, u.place); ok {
			p.AddTokens(u.at, place, u.count)
		}
		return
	}
	if t, _ := p.transitions.Find(u.at, u.transition); u.place != "" {
		place, _ := p.places.Find(u.at, u.place)
		p.AddArc(draft.Arc{At: u.at, Weight: u.count, Place: place, Transition: t, Role: u.role})
	}
}
