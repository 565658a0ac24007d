package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/portfolio"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// maxListed is as many labels or pairs of places as a person would read in a line.
const maxListed = 8

// Comparison writes about two nets, each in its own names.
type Comparison struct {
	Nets [2]*petri.Net
	Weak bool
}

var ordinals = [...]string{proof.Left: "first", proof.Right: "second"}

// DescribeComparison states a claim of a verified comparison in full.
func DescribeComparison(c proof.Claim) string {
	text := fmt.Sprintf("the two nets %s %s", verbs[c.Verdict], adjective(proof.Bisimilarity, c.Weak))
	if c.Relation != proof.Bisimilarity {
		text += " from every marking of their matched places"
	}
	return text
}

// Verdict explains a verified comparison.
func (w Comparison) Verdict(answer *portfolio.Answer) Explanation {
	c := answer.Certificate
	lines := []string{"T" + DescribeComparison(c.Claims[0])[1:] + "."}
	if c.Claims[0].Verdict == proof.Equivalent {
		return Explanation{Lines: slices.Concat(lines, w.yes(c), w.ownLabels())}
	}
	g := game{sides: ordinals, formulas: answer.Formulas}
	var initial fast.Pair
	for side, net := range w.Nets {
		g.speakers[side], initial[side] = NewSpeaker(net, petri.NewNames(net)), net.Initial
	}
	no := g.refutation(c, initial, answer.Formula)
	return Explanation{Lines: slices.Concat(lines, no.Lines, w.ownLabels()), Attack: no.Attack}
}

func (w Comparison) yes(c *proof.Certificate) (lines []string) {
	everyMarking := len(c.Claims) > 1
	for _, step := range c.Steps {
		side := proof.Left
		if step.Second {
			side = proof.Right
		}
		in := "In the " + ordinals[side] + " net, "
		switch {
		case len(step.Unmarked) > 0:
			lines = append(lines, in+"no token ever reaches "+w.places(side, step.Unmarked)+".")
		case len(step.Redundant) > 0:
			var ids []string
			for _, row := range step.Redundant {
				ids = append(ids, row.Place)
			}
			if w.Weak { // it holds of the net that is left after the substitutions
				in += "silent firings aside, "
			}
			lines = append(lines, in+"no transition ever has to wait for "+w.places(side, ids)+".")
		case step.Glue != nil && len(step.Glue.Matches) > 0:
			lines = append(lines, w.matches(step.Glue.Matches, everyMarking))
		}
	}
	switch {
	case everyMarking:
		lines = append(lines,
			"They also agree from every other marking of those places, if both start with the same tokens.")
	case len(c.Classes) > 0:
		lines = append(lines, "The proof goes through all the markings that they reach from their initial ones.")
	default:
		lines = append(lines, "This is proved from their initial markings only.")
	}
	if w.Weak {
		lines = append(lines, divergence(w.Nets[:]...)...)
	}
	return lines
}

func (w Comparison) namer(side proof.Side) func(id string) string {
	names := petri.NewNames(w.Nets[side])
	return func(id string) string {
		p, _ := names.Lookup(id)
		return wording.Name(names.Place(p))
	}
}

func (w Comparison) places(side proof.Side, ids []string) string {
	name := w.namer(side)
	return list(len(ids), func(i int) string { return name(ids[i]) })
}

// matches lists the places that the proof has the nets share. Unless the yes holds from every marking of
// them, it has not shown that they play the same part.
func (w Comparison) matches(matches []proof.Match, everyMarking bool) string {
	first, second := w.namer(proof.Left), w.namer(proof.Right)
	sameName := func(m proof.Match) bool { return first(m.First) == second(m.Second) }
	renamed := slices.DeleteFunc(slices.Clone(matches), sameName)
	text := "The proof pairs these places: "
	if everyMarking {
		text = "These places correspond: "
	}
	text += list(len(renamed), func(i int) string {
		return first(renamed[i].First) + " = " + second(renamed[i].Second)
	})
	same := len(matches) - len(renamed)
	switch {
	case same == 0:
		return text + "."
	case len(renamed) > 0:
		text += "; and "
	}
	return text + wording.Number(same) + " with the same name in both nets."
}

func list(length int, item func(int) string) string {
	var items []string
	for i := range min(length, maxListed) {
		items = append(items, item(i))
	}
	if length > maxListed {
		items = append(items, fmt.Sprintf("and %d more", length-maxListed))
	}
	return strings.Join(items, ", ")
}

// ownLabels names the labels that only one net has, since a slip in a name is the commonest difference.
func (w Comparison) ownLabels() (lines []string) {
	labels := [2][]petri.Label{w.Nets[proof.Left].Labels(), w.Nets[proof.Right].Labels()}
	for _, side := range [...]proof.Side{proof.Left, proof.Right} {
		shared := map[petri.Label]bool{petri.Tau: w.Weak}
		for _, label := range labels[side.Other()] {
			shared[label] = true
		}
		own := slices.DeleteFunc(slices.Clone(labels[side]), func(label petri.Label) bool { return shared[label] })
		if len(own) > 0 {
			noun := "labels"
			if len(own) == 1 {
				noun = "label"
			}
			lines = append(lines, fmt.Sprintf("Only the %s net has the %s %s.",
				ordinals[side], noun, list(len(own), func(i int) string { return wording.Word(own[i]) })))
		}
	}
	return lines
}

// Unknown says that a comparison is not decided. If it was for want of budget, it also says what was tried.
func (w Comparison) Unknown(reason fmt.Stringer, budget bool, progress portfolio.Progress) []string {
	first := fmt.Sprintf("It is unknown whether the two nets are %s: %s.",
		adjective(proof.Bisimilarity, w.Weak), reason)
	if !budget {
		return append([]string{first}, w.ownLabels()...)
	}
	lines := slices.Concat([]string{first}, Tried(progress), w.ownLabels())
	if progress.States != nil && !progress.States.Complete {
		lines = append(lines, "A larger budget would settle it if both nets are bounded. In general it is undecidable.")
	}
	return lines
}

// Tried says how far each method got.
func Tried(progress portfolio.Progress) (lines []string) {
	if progress.Unchecked {
		return []string{"The search had an answer, but the budget ended before its proof was checked."}
	}
	switch g := progress.Glued; {
	case g != nil && g.Unshared == 0:
		lines = append(lines, fmt.Sprintf("With %s paired, the nets have the same transitions.",
			wording.Count(g.Matched, "place")))
	case g != nil:
		lines = append(lines, fmt.Sprintf(
			"With %s paired, the nets differ in %s. No proof was found that this is harmless.",
			wording.Count(g.Matched, "place"), wording.Count(g.Unshared, "transition")))
	}
	if s := progress.States; s != nil {
		line := fmt.Sprintf("Exploring met %s, and did not finish.", wording.Count(s.Markings, "marking"))
		if s.Complete {
			line = fmt.Sprintf("All %s were explored, so a larger budget would settle it.",
				wording.Count(s.Markings, "marking"))
		}
		if s.Agree > 0 {
			line += fmt.Sprintf(" No difference was seen within %s.", wording.Count(s.Agree, "firing"))
		}
		lines = append(lines, line)
	}
	switch t := progress.Traces; {
	case t != nil && t.AllSame:
		lines = append(lines, "No trace belongs to one side only, so any difference lies in when choices are made.")
	case t != nil && t.Agree == 0:
		lines = append(lines, fmt.Sprintf("In %s, no trace was found that belongs to one side only.",
			wording.Count(t.Walks, "random run")))
	case t != nil && t.Walks == 0:
		lines = append(lines, fmt.Sprintf("No trace of up to %s belongs to one side only.",
			wording.Count(t.Agree, "label")))
	case t != nil:
		lines = append(lines, fmt.Sprintf("No trace of up to %s belongs to one side only, and %s showed none.",
			wording.Count(t.Agree, "label"), wording.Count(t.Walks, "longer random run")))
	}
	return lines
}
