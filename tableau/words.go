package tableau

import (
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// An explanation is for reading, so long lists are cut.
const (
	maxTerms = 8
	maxLaws  = 10
	maxWord  = 60 // runes
)

// Describe puts a claim of a verified certificate into words, such as
// "ten and 2*five are resource bisimilar".
func Describe(names *petri.Names, c proof.Claim) string {
	return sentence(names.Format(multisetOf(names, c.Left)), names.Format(multisetOf(names, c.Right)), c)
}

var adjectives = map[proof.Relation]string{
	proof.ResourceBisimilarity: "resource bisimilar",
	proof.ResourceSimilarity:   "resource similar",
	proof.Bisimilarity:         "bisimilar",
}

func sentence(left, right string, c proof.Claim) string {
	verb := name(c.Verdict, "may or may not be", "are", "are not")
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

// speaker writes about a net in its own names.
type speaker struct {
	net   *petri.Net
	names *petri.Names
}

func (s *session) speaker() speaker { return speaker{s.net, petri.NewNames(s.net)} }

func (w speaker) resource(m petri.Multiset) string {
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

func (w speaker) tokens(t proof.Tokens) string { return w.resource(multisetOf(w.names, t)) }

// side writes one side of a pair. A long one is written by how it differs, or both could read the same.
func (w speaker) side(m, other petri.Multiset) string {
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

func (w speaker) claim(c proof.Claim) string {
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

// explain puts the last claim of a certificate into words. For a no, f is its formula.
func (s *session) explain(c *proof.Certificate, pair fast.Pair, f formula.Formula) Explanation {
	w, claim := s.speaker(), c.Claims[len(c.Claims)-1]
	e := Explanation{Lines: []string{w.claim(claim) + "."}}
	if claim.Verdict == proof.Equivalent {
		e.Lines = append(append(e.Lines, meaning(claim)), w.laws(c.Lemmas)...)
		return e
	}
	play := s.play(w, pair, f)
	e.Lines, e.Attack = append(e.Lines, play.lines()...), play.positions
	return e
}

func meaning(c proof.Claim) string {
	switch {
	case c.Depth != nil:
		return fmt.Sprintf("This holds to that depth only: it says nothing of what happens after %s.", plural(*c.Depth, "firing"))
	case c.Relation == proof.Bisimilarity:
		return "Each can match every firing of the other, for ever."
	}
	return "Either can replace the other in any marking with no visible change."
}

func (w speaker) laws(lemmas []proof.Lemma) []string {
	if len(lemmas) == 0 {
		return nil
	}
	lines := []string{fmt.Sprintf("The proof rests on %s:", plural(len(lemmas), "law"))}
	for _, l := range lemmas[:min(len(lemmas), maxLaws)] {
		lines = append(lines, "  "+w.law(l))
	}
	if len(lemmas) > maxLaws {
		lines = append(lines, fmt.Sprintf("  … and %d more, which the certificate lists.", len(lemmas)-maxLaws))
	}
	return lines
}

func (w speaker) law(l proof.Lemma) string {
	text := w.tokens(l.Left) + " = " + w.tokens(l.Right)
	if l.Whole {
		text += ", as whole markings"
	}
	if l.Depth != nil {
		text += fmt.Sprintf(", to depth %d", *l.Depth)
	}
	return text
}

func (s *session) explainUnknown(q Question, reason Reason, similarity relate.Similarity) Explanation {
	w := s.speaker()
	lines := []string{fmt.Sprintf("It is unknown whether %s and %s are %s: %s.",
		w.side(q.Left, q.Right), w.side(q.Right, q.Left), adjectives[q.Relation], reason)}
	switch {
	case reason == Overflow || reason == Cancelled:
	case similarity.NotBisimilar:
		lines = append(lines, "They are not resource bisimilar, which is the only proof of resource similarity that can be certified.",
			fmt.Sprintf("None of the %s tried told them apart. Resource similarity is undecidable, so a larger budget may not help.",
				plural(similarity.Contexts, "context")))
	case q.Relation != proof.ResourceBisimilarity && q.Depth == nil:
		lines = append(lines, fmt.Sprintf("In general %s is undecidable, so a larger budget may not help.", q.Relation))
	default:
		lines = append(lines, "The question is decidable, so a large enough budget would settle it.")
	}
	return Explanation{Lines: lines}
}

// explainLevel puts a statement of the level before the explanation of the certificate's last claim.
func (s *session) explainLevel(r LevelResult, last Explanation) Explanation {
	var first string
	switch {
	case r.Kind == LevelInfinite:
		first = "The level is infinite."
	case r.Kind == LevelExact:
		first = fmt.Sprintf("The level is %d: the two agree for %s, and no longer.", r.AtLeast, plural(r.AtLeast, "firing"))
	case r.AtMost != nil:
		first = fmt.Sprintf("The level is between %d and %d: %s.", r.AtLeast, *r.AtMost, r.Reason)
	default:
		first = fmt.Sprintf("The level is at least %d: %s.", r.AtLeast, r.Reason)
	}
	if r.Kind == LevelBounds && last.Attack == nil {
		last.Lines = nil
	}
	return Explanation{Lines: append([]string{first}, last.Lines...), Attack: last.Attack}
}
