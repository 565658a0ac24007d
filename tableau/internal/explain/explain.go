// Package explain puts verdicts into words, in a net's own names. An explanation is a summary of
// bounded length, and no verdict depends on it.
package explain

import (
	"fmt"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/relate"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Explanation is what package tableau publishes under the same name.
type Explanation struct {
	Lines  []string
	Attack []Position
}

// Verdict explains the last claim of a certificate. For a no, f is the search's formula that holds of
// the pair's left side only.
func (w Speaker) Verdict(c *proof.Certificate, formulas *formula.Table, pair fast.Pair, f formula.Formula) Explanation {
	claim := c.Claims[len(c.Claims)-1]
	lines := []string{w.claim(claim) + "."}
	if claim.Verdict == proof.Equivalent {
		return Explanation{Lines: append(lines, w.yes(c, claim)...)}
	}
	g := game{speakers: [2]Speaker{w, w}, sides: [2]string{"left", "right"}, formulas: formulas}
	no := g.refutation(c, pair, f)
	return Explanation{Lines: append(lines, no.Lines...), Attack: no.Attack}
}

// Unknown says that a question is not decided, and why.
func (w Speaker) Unknown(pair fast.Pair, relation proof.Relation, weak bool, reason fmt.Stringer) string {
	left, right := pair[proof.Left], pair[proof.Right]
	return fmt.Sprintf("It is unknown whether %s and %s are %s: %s.",
		w.side(left, right), w.side(right, left), adjective(relation, weak), reason)
}

// Outlook says whether a larger budget would decide a question.
func Outlook(relation proof.Relation, weak bool, depth *proof.Depth, similarity relate.Similarity) []string {
	switch {
	case similarity.NotBisimilar:
		return []string{
			"They are not resource bisimilar, which is the only proof of resource similarity that can be certified.",
			fmt.Sprintf("None of the %s tried told them apart. ", wording.Count(similarity.Contexts, "context")) +
				"Resource similarity is undecidable, so a larger budget may not help.",
		}
	case weak && relation == proof.ResourceBisimilarity:
		return []string{"Weak resource bisimilarity is not known to be decidable, so a larger budget may not help."}
	case relation != proof.ResourceBisimilarity && depth == nil:
		return []string{fmt.Sprintf("In general %s is undecidable, so a larger budget may not help.", relation)}
	}
	return []string{"The question is decidable, so a large enough budget would settle it."}
}

// Level puts a statement of the level before the explanation of the certificate's last claim.
func Level(b relate.Bounds, reason fmt.Stringer, last Explanation) Explanation {
	var first string
	switch {
	case b.AtLeast == equiv.Unlimited:
		first = "The level is infinite."
	case b.AtLeast == b.AtMost:
		firings := wording.Count(b.AtLeast, "firing")
		first = fmt.Sprintf("The level is %d: the two agree for %s, and no longer.", b.AtLeast, firings)
	case b.AtMost != equiv.Unlimited:
		first = fmt.Sprintf("The level is between %d and %d: %s.", b.AtLeast, b.AtMost, reason)
	default:
		first = fmt.Sprintf("The level is at least %d: %s.", b.AtLeast, reason)
	}
	if b.AtLeast < b.AtMost && last.Attack == nil {
		last.Lines = nil // they would only repeat the lower bound
	}
	return Explanation{Lines: append([]string{first}, last.Lines...), Attack: last.Attack}
}
