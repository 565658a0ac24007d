// Package lola reads the place/transition nets of the model checker LoLA, versions 1 and 2, and the
// open workflow nets (.owfn) of the tools around it, if they have no interface.
package lola

import (
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// signs are the only characters, with spaces, that a name cannot have.
const signs = ",;:(){}"

var comments = []draft.Comment{draft.BraceComment, draft.StarComment}

type parser struct {
	*draft.Lexer
	places      draft.Index[petri.Place]
	transitions draft.Index[petri.Transition]
	open        bool // the places are in the sections of an open net
}

// Read reads the draft's text into it.
func Read(d *draft.Draft) {
	measure := func(rest string) int { return draft.WordLength(rest, signs) }
	p := parser{Lexer: draft.NewLexer(d, measure, comments...)}
	p.places, p.transitions = draft.NewIndexes(d)
	p.refuse(draft.Colours, "SORT", "FUNCTION")
	p.Expect("PLACE")
	for p.Token != "MARKING" && !p.atKeyword("INITIALMARKING") && p.OK() {
		p.placeList()
	}
	p.Next()
	p.multiset("marking", p.AddTokens)
	p.finalMarkings()
	for p.Take("TRANSITION") {
		p.transition()
	}
	p.task()
}

func (p *parser) placeList() {
	if p.atKeyword("INTERNAL") {
		p.open = true
		p.Next()
	} else if p.atKeyword("INPUT") || p.atKeyword("OUTPUT") || p.atKeyword("SYNCHRONOUS") || p.atKeyword("PORTS") {
		at := p.At
		p.Next()
		if p.Token != ";" {
			p.Refuse(at, draft.Ports, draft.Excerpt(p.Text, at))
		}
	}
	// SAFE is a promise about the reachable markings, and does not restrict firing.
	if p.Take("SAFE") {
		if draft.IsDigits(p.Token) {
			p.Next()
		}
		p.Expect(":")
	}
	p.List(";", func() {
		at := p.At
		id := p.name("a place")
		p.places.Declare(at, id, p.AddPlace(at, petri.PlaceInfo{ID: id}))
		if p.Token == ":" {
			p.Refuse(at, draft.Colours, "place "+draft.Quote(id)+" with a sort")
		}
	})
}

// finalMarkings reads what an open net has after its initial marking.
func (p *parser) finalMarkings() {
	switch {
	case p.Take("NOFINALMARKING"):
		p.Take(";")
	case p.Take("FINALMARKING"):
		for p.Token != "TRANSITION" && p.Token != "" && p.OK() {
			at := p.At
			var terms []petri.Term
			p.multiset("marking", func(_ int, place petri.Place, count petri.Count) {
				terms = draft.Append(p.Draft, terms, petri.Term{Place: place, Count: count})
			})
			p.OfferFinal(at, terms)
		}
	case p.Token == "FINALCONDITION":
		p.Warn(p.At, "the final condition is ignored, so the net has no final marking")
		for p.Token != ";" && p.Token != "TRANSITION" && p.Token != "" {
			p.Next()
		}
		p.Expect(";")
	}
}

func (p *parser) transition() {
	at := p.At
	id := p.name("a transition")
	t := p.AddTransition(at, petri.TransitionInfo{ID: id})
	p.transitions.Declare(at, id, t)
	if p.Take("WEAK") || p.Take("STRONG") {
		p.Expect("FAIR")
	}
	p.refuse(draft.Colours, "VAR")
	p.refuse(draft.Guards, "GUARD")
	arcs := func(keyword string, role draft.Role) {
		p.Expect(keyword)
		p.multiset("weight", func(at int, place petri.Place, weight petri.Count) {
			p.AddArc(draft.Arc{At: at, Weight: weight, Place: place, Transition: t, Role: role})
		})
	}
	arcs("CONSUME", draft.Consume)
	arcs("PRODUCE", draft.Produce)
}

// multiset reads `p: 2, q;`.
func (p *parser) multiset(what string, add func(at int, place petri.Place, count petri.Count)) {
	p.List(";", func() {
		at, count := p.At, petri.Count(1)
		place, ok := p.places.Find(at, p.name("a place"))
		if p.Take(":") {
			count = p.Count(at, what, p.name("a "+what))
		}
		if ok {
			add(at, place, count)
		}
	})
}

// task passes over the question that LoLA 1 allows after the net.
func (p *parser) task() {
	if p.Token == "FORMULA" || p.Token == "ANALYSE" || p.Token == "AUTOMATON" {
		p.Warn(p.At, "the task %s after the net is ignored", draft.Excerpt(p.Text, p.At))
		for p.Token != "" && p.Token != "CONSUME" {
			p.Next()
		}
		if p.Token != "" {
			p.Fail(p.At, "a transition comes after the task: %s", draft.Excerpt(p.Text, p.At))
		}
	}
	if p.Token != "" {
		p.Expected(p.At, `"TRANSITION"`)
	}
}

func (p *parser) name(what string) string {
	switch p.Token {
	case "", "PLACE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE":
		p.Expected(p.At, what)
	default:
		if strings.Contains(signs, p.Token[:1]) {
			p.Expected(p.At, what)
		}
	}
	return p.Next()
}

// refuse stops at a keyword of a richer dialect.
func (p *parser) refuse(feature draft.Feature, keywords ...string) {
	if slices.ContainsFunc(keywords, p.atKeyword) {
		p.Refuse(p.At, feature, draft.Excerpt(p.Text, p.At))
	}
}

// atKeyword looks for a keyword of a dialect. In a plain net, one before a comma or a semicolon is a name.
func (p *parser) atKeyword(keyword string) bool {
	if p.Token != keyword {
		return false
	}
	next, _ := draft.SkipBlank(p.Text, p.At+len(keyword), comments...)
	return p.open || next < len(p.Text) && p.Text[next] != ',' && p.Text[next] != ';'
}
