package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// An explanation is for reading, so long lists are cut.
const (
	maxTerms = 8
	maxWord  = 60 // runes
)

// Describe states a claim of a verified certificate in full.
func Describe(names *petri.Names, c proof.Claim) string {
	return sentence(names.Format(multisetOf(names, c.Left)), names.Format(multisetOf(names, c.Right)), c)
}

var adjectives = map[proof.Relation]string{
	proof.ResourceBisimilarity: "resource bisimilar",
	proof.ResourceSimilarity:   "resource similar",
	proof.Bisimilarity:         "bisimilar",
}

var verbs = map[proof.Verdict]string{proof.Equivalent: "are", proof.NotEquivalent: "are not"}

func sentence(left, right string, c proof.Claim) string {
	verb := cmp.Or(verbs[c.Verdict], "may or may not be")
	text := fmt.Sprintf("%s and %s %s %s", left, right, verb, adjectives[c.Relation])
	if c.Depth != nil {
		text += fmt.Sprintf(" to depth %d", *c.Depth)
	}
	return text
}

// multisetOf leaves out what the net lacks, which a verified certificate never has.
func multisetOf(names *petri.Names, tokens proof.Tokens) petri.Multiset {
	var terms []petri.Term
	for id, count := range tokens {
		if p, err := names.Lookup(id); err == nil {
			terms = append(terms, petri.Term{Place: p, Count: count})
		}
	}
	m, _ := petri.NewMultiset(terms...)
	return m
}

// Speaker writes about a net in its own names.
type Speaker struct {
	net   *petri.Net
	names *petri.Names
}

// NewSpeaker takes a net with its names.
func NewSpeaker(net *petri.Net, names *petri.Names) Speaker { return Speaker{net, names} }

func (w Speaker) resource(m petri.Multiset) string {
	if len(m) == 0 {
		return "0"
	}
	var terms []string
	for i := range min(len(m), maxTerms) {
		terms = append(terms, clip(w.names.Format(m[i:i+1])))
	}
	if len(m) > maxTerms {
		terms = append(terms, fmt.Sprintf("… (%s)", plural(len(m)-maxTerms, "more place")))
	}
	return strings.Join(terms, " + ")
}

func (w Speaker) tokens(t proof.Tokens) string { return w.resource(multisetOf(w.names, t)) }

// side writes one side of a pair. A long one is written by how it differs, or both could read the same.
func (w Speaker) side(m, other petri.Multiset) string {
	own := m.Sub(other)
	shared := m.Sub(own)
	switch initial := w.net.Initial; {
	case len(initial) > 3 && shared.Covers(initial) && m.Equal(initial):
		return "@initial"
	case len(initial) > 3 && shared.Covers(initial):
		return "@initial + " + w.resource(m.Sub(initial))
	case len(m) <= maxTerms && len(other) <= maxTerms || len(shared) < 2:
		return w.resource(m)
	case len(own) == 0:
		return fmt.Sprintf("(%d shared tokens)", shared.Size())
	}
	return fmt.Sprintf("(%d shared tokens) + %s", shared.Size(), w.resource(own))
}

func (w Speaker) claim(c proof.Claim) string {
	left, right := multisetOf(w.names, c.Left), multisetOf(w.names, c.Right)
	return sentence(w.side(left, right), w.side(right, left), c)
}

func word[S ~string](text S) string { return clip(petri.Quote(string(text))) }

func clip(text string) string {
	if runes := []rune(text); len(runes) > maxWord {
		return string(runes[:maxWord]) + "…"
	}
	return text
}

func plural[N ~int | ~int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
