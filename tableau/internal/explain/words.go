package explain

import (
	"cmp"
	"fmt"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Describe states a claim of a verified certificate in full.
func Describe(names *petri.Names, c proof.Claim) string {
	left, right := wording.Multiset(names, c.Left), wording.Multiset(names, c.Right)
	return sentence(names.Format(left), names.Format(right), c)
}

var adjectives = map[proof.Relation]string{
	proof.ResourceBisimilarity: "resource bisimilar",
	proof.ResourceSimilarity:   "resource similar",
	proof.Bisimilarity:         "bisimilar",
}

func adjective(relation proof.Relation, weak bool) string {
	if weak {
		return "weakly " + adjectives[relation]
	}
	return adjectives[relation]
}

var verbs = map[proof.Verdict]string{proof.Equivalent: "are", proof.NotEquivalent: "are not"}

func sentence(left, right string, c proof.Claim) string {
	verb := cmp.Or(verbs[c.Verdict], "may or may not be")
	text := fmt.Sprintf("%s and %s %s %s", left, right, verb, adjective(c.Relation, c.Weak))
	if c.Depth != nil {
		text += fmt.Sprintf(" to depth %d", *c.Depth)
	}
	return text
}

// Speaker writes about a net in its own names.
type Speaker struct {
	net       *petri.Net
	names     *petri.Names
	resources wording.Resources
}

// NewSpeaker takes a net with its names.
func NewSpeaker(net *petri.Net, names *petri.Names) Speaker {
	return Speaker{net, names, wording.NewResources(net, names)}
}

func (w Speaker) tokens(t proof.Tokens) string { return w.resources.Sum(wording.Multiset(w.names, t)) }

func (w Speaker) claim(c proof.Claim) string {
	left, right := wording.Multiset(w.names, c.Left), wording.Multiset(w.names, c.Right)
	return sentence(w.side(left, right), w.side(right, left), c)
}

// side writes one side of a question. Where both are near a large initial marking, it writes them as a
// user would, such as "@initial - junior + senior".
func (w Speaker) side(m, other petri.Multiset) string {
	const fewPlaces = 3
	initial := w.net.Initial
	near := func(m petri.Multiset) bool { return len(m.Sub(initial))+len(initial.Sub(m)) < fewPlaces }
	if len(initial) <= fewPlaces || !near(m) || !near(other) {
		return w.resources.Side(m, other)
	}
	text := "@initial"
	for _, term := range initial.Sub(m) {
		text += " - " + w.resources.Sum(petri.Multiset{term})
	}
	for _, term := range m.Sub(initial) {
		text += " + " + w.resources.Sum(petri.Multiset{term})
	}
	return text
}

// some writes tokens that are added or lacking, where a lone name would read as the place itself.
func (w Speaker) some(m petri.Multiset) string {
	if m.Size() == 1 {
		return "one " + w.resources.Sum(m)
	}
	return w.resources.Sum(m)
}

// sum writes tokens in a sentence.
func (w Speaker) sum(m petri.Multiset) string {
	if len(m) == 0 {
		return "nothing"
	}
	return w.resources.Sum(m)
}

// transition names a transition, by its id if its name only repeats its label.
func (w Speaker) transition(t petri.Transition) string {
	info := w.net.Transitions[t]
	if info.Name == string(info.Label) {
		return wording.Word(info.ID)
	}
	return wording.Word(cmp.Or(info.Name, info.ID))
}
