package explain

import (
	"fmt"
	"maps"
	"slices"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// As many as a person would read.
const (
	maxLemmas  = 8
	maxReplies = 6
)

// yes says what a claim means, and how it is proved.
func (w Speaker) yes(c *proof.Certificate, claim proof.Claim) []string {
	lines := []string{meaning(claim)}
	if claim.Weak {
		lines = slices.Concat(lines, divergence(w.net), w.substitutions(c, claim))
	}
	switch {
	case len(c.Classes) > 0:
		return append(lines, "The proof goes through all the markings that they reach.")
	case len(c.Twins) > 0:
		return append(lines, "They differ only by twins, which are places whose tokens have the same moves. "+
			"The certificate lists "+wording.Count(len(c.Twins), "pair")+".")
	case len(c.Lemmas) == 0:
		return lines
	case len(c.Lemmas) == 1 && len(c.Answers) == 0 && c.Lemmas[0].Depth == nil:
		return append(lines, "No firing depends on the difference between them.")
	case len(c.Lemmas) == 1 && len(c.Answers) > 0 && len(c.Answers) <= maxReplies && len(c.Steps) == 0:
		return append(lines, w.replies(c, claim)...)
	}
	return append(lines, w.lemmas(c.Lemmas)...)
}

func meaning(c proof.Claim) string {
	switch {
	case c.Depth != nil:
		firings := wording.Count(*c.Depth, "firing")
		return fmt.Sprintf("This holds to that depth only: it says nothing of what happens after %s.", firings)
	case c.Relation == proof.Bisimilarity && c.Weak:
		return "Each can match every firing of the other, for ever, with any silent firings in between."
	case c.Relation == proof.Bisimilarity:
		return "Each can match every firing of the other, for ever."
	}
	return "Either can replace the other in any marking with no visible change."
}

// replies spells out a proof of one lemma, since to list that would only repeat the claim.
func (w Speaker) replies(c *proof.Certificate, claim proof.Claim) []string {
	l := c.Lemmas[0]
	pair := fast.Pair{wording.Multiset(w.names, l.Left), wording.Multiset(w.names, l.Right)}
	first := proof.Left // the side of the lemma that is told first
	if maps.Equal(l.Right, claim.Left) {
		first = proof.Right
	}
	one, other := w.resources.Sum(pair[first]), w.resources.Sum(pair[first.Other()])
	lines := []string{"Every firing that uses the tokens of one has its match in the other:"}
	if !maps.Equal(proof.TokensOf(w.net, pair[first]), claim.Left) ||
		!maps.Equal(proof.TokensOf(w.net, pair[first.Other()]), claim.Right) {
		lines[0] = "It follows from " + w.lemma(l) + ", where every firing of one side has its match in the other:"
	}
	find := func(id string) petri.Transition {
		hasID := func(t petri.TransitionInfo) bool { return t.ID == id }
		return petri.Transition(slices.IndexFunc(w.net.Transitions, hasID))
	}
	for _, row := range c.Answers {
		var fired [2]petri.Transition
		fired[row.Side], fired[row.Side.Other()] = find(row.Attack), find(row.Answer)
		attack, with := w.net.Transitions[fired[row.Side]], ""
		if context := attack.Pre.Sub(pair[row.Side]); len(context) > 0 {
			with = "with " + w.some(context) + " added, "
		}
		ending := ", leaving the same tokens"
		switch {
		case len(row.Join) > 0:
			ending = ", and what is left differs by the same swap"
		case l.Depth != nil:
			ending = "" // the depth may be spent, and then anything can be left
		}
		line := fmt.Sprintf("  %s%s does %s by %s and %s by %s%s", with, one, wording.Word(attack.Label),
			w.transition(fired[first]), other, w.transition(fired[first.Other()]), ending)
		if !slices.Contains(lines, line) { // two firings often answer each other
			lines = append(lines, line)
		}
	}
	return lines
}

func (w Speaker) lemmas(lemmas []proof.Lemma) []string {
	heading := "The proof has %s, whose sides match each other's firings and then differ only by lemmas:"
	lines := []string{fmt.Sprintf(heading, wording.Count(len(lemmas), "lemma"))}
	for _, l := range lemmas[:min(len(lemmas), maxLemmas)] {
		lines = append(lines, "  "+w.lemma(l))
	}
	if len(lemmas) > maxLemmas {
		lines = append(lines, fmt.Sprintf("  … and %d more, which the certificate lists.", len(lemmas)-maxLemmas))
	}
	return lines
}

func (w Speaker) lemma(l proof.Lemma) string {
	left, right := wording.Multiset(w.names, l.Left), wording.Multiset(w.names, l.Right)
	text := w.resources.Side(left, right) + " = " + w.resources.Side(right, left)
	if l.Whole {
		text += ", as whole markings"
	}
	if l.Depth != nil {
		text += fmt.Sprintf(", to depth %d", *l.Depth)
	}
	return text
}

// substitutions lists those that change the claim's own tokens. The others would only be noise.
func (w Speaker) substitutions(c *proof.Certificate, claim proof.Claim) []string {
	concerned := map[string]bool{}
	for _, tokens := range [...]proof.Tokens{claim.Left, claim.Right} {
		for id := range tokens {
			concerned[id] = claim.Left[id] != claim.Right[id]
		}
	}
	var rows []proof.Substitution
	for _, step := range c.Steps {
		for _, row := range step.Substitute {
			if concerned[row.Place] {
				rows = append(rows, row)
				for id := range row.By {
					concerned[id] = true
				}
			}
		}
	}
	if len(rows) == 0 {
		return nil
	}
	law := func(i int) string { return w.tokens(proof.Tokens{rows[i].Place: 1}) + " = " + w.tokens(rows[i].By) }
	return []string{"No observer can tell these apart, whatever else is marked: " + list(len(rows), law) + "."}
}

// divergence warns that endless silent firing is ignored, unless the nets' structure rules it out.
func divergence(nets ...*petri.Net) []string {
	if !slices.ContainsFunc(nets, mayDiverge) {
		return nil
	}
	return []string{"Silent transitions may be able to fire for ever. That does not count as a difference."}
}

// mayDiverge strikes out each silent transition that drains a place which no remaining one fills, since
// it cannot go on for ever, and reports whether any remains.
func mayDiverge(net *petri.Net) bool {
	fillers := make([]int, len(net.Places))
	drainers := make([][]int, len(net.Places))
	remaining := map[int]petri.Multiset{} // with what each fills
	for t, info := range net.Transitions {
		if info.Label != petri.Tau {
			continue
		}
		remaining[t] = info.Post.Sub(info.Pre)
		for _, term := range remaining[t] {
			fillers[term.Place]++
		}
		for _, term := range info.Pre.Sub(info.Post) {
			drainers[term.Place] = append(drainers[term.Place], t)
		}
	}
	var doomed []int
	for p := range net.Places {
		if fillers[p] == 0 {
			doomed = append(doomed, drainers[p]...)
		}
	}
	for ; len(doomed) > 0; doomed = doomed[1:] {
		for _, term := range remaining[doomed[0]] {
			fillers[term.Place]--
			if fillers[term.Place] == 0 {
				doomed = append(doomed, drainers[term.Place]...)
			}
		}
		delete(remaining, doomed[0])
	}
	return len(remaining) > 0
}
