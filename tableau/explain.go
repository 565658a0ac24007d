package tableau

import (
	"fmt"

	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxLaws is as many as a person would read.
const maxLaws = 10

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
