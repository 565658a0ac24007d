package proof_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/internal/oracle"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// cheat proves lemmas by the unsound extension of the tableau: it answers with weak steps, and never
// meets the attacks that those would be as shortcuts.
type cheat struct {
	net    *petri.Net
	lemmas [][2]petri.Multiset
}

// rewritings returns all that m becomes in at most two steps.
func (c cheat) rewritings(m petri.Multiset, side proof.Side) map[string][]proof.Rewrite {
	found := map[string][]proof.Rewrite{}
	var extend func(m petri.Multiset, steps []proof.Rewrite)
	extend = func(m petri.Multiset, steps []proof.Rewrite) {
		found[fmt.Sprint(m)] = steps
		for i, l := range c.lemmas {
			if next, err := m.Replace(l[0], l[1], 1); err == nil && len(steps) < 2 {
				extend(next, append(slices.Clip(steps), proof.Rewrite{Side: side, Lemma: proof.LemmaID(i + 1), Times: 1}))
			}
		}
	}
	extend(m, nil)
	return found
}

// answer looks for at most two firings that show the label, and whose result joins the attacker's.
func (c cheat) answer(attacked, m petri.Multiset, side proof.Side, label petri.Label, sequence []string) ([]string, []proof.Rewrite, bool) {
	if label == petri.Tau {
		own := c.rewritings(attacked, side)
		for result, steps := range c.rewritings(m, side.Other()) {
			if ownSteps, joined := own[result]; joined {
				return sequence, slices.Concat(ownSteps, steps), true
			}
		}
	}
	for _, t := range c.net.Transitions {
		next, err := t.Fire(m)
		if err != nil || len(sequence) == 2 || t.Label != label && t.Label != petri.Tau {
			continue
		}
		owed := label
		if t.Label == label {
			owed = petri.Tau
		}
		if whole, join, ok := c.answer(attacked, next, side, owed, append(slices.Clip(sequence), t.ID)); ok {
			return whole, join, true
		}
	}
	return nil, nil, false
}

// certify claims the last lemma. The sequences are those of its answers.
func (c cheat) certify() (_ *proof.Certificate, sequences [][]string) {
	last := c.lemmas[len(c.lemmas)-1]
	out := claimAbout(c.net, last[0], last[1], proof.ResourceBisimilarity, true)
	out.Claims[0].Join = []proof.Rewrite{{Lemma: proof.LemmaID(len(c.lemmas)), Times: 1}}
	for i, l := range c.lemmas {
		out.Lemmas = append(out.Lemmas, proof.Lemma{Left: proof.TokensOf(c.net, l[0]), Right: proof.TokensOf(c.net, l[1])})
		for _, t := range c.net.Transitions {
			for _, side := range []proof.Side{proof.Left, proof.Right} {
				context := t.Pre.Sub(l[side])
				own, _ := l[side].Add(context)
				other, _ := l[side.Other()].Add(context)
				attacked, _ := t.Fire(own)
				sequence, join, ok := c.answer(attacked, other, side, t.Label, nil)
				if !ok {
					return nil, nil
				}
				out.Answers = append(out.Answers, proof.Answer{Lemma: proof.LemmaID(i + 1), Side: side, Attack: t.ID, Join: join})
				sequences = append(sequences, sequence)
			}
		}
	}
	return out, sequences
}

func TestACheatingProverGetsNoFalseClaimPast(t *testing.T) {
	falseProofs := 0
	for seed := range uint64(3000) {
		r := families.Rand(seed)
		c := cheat{net: families.Bounded(r, 2+r.IntN(2), "a", petri.Tau)}
		first := &c.net.Transitions[0]
		first.Label = petri.Tau
		c.net.Transitions = c.net.Transitions[:2+r.IntN(len(c.net.Transitions)-1)]
		p := first.Pre
		c.lemmas = [][2]petri.Multiset{{first.Post, p}, {p, families.Tokens(r, c.net, r.IntN(2))}}
		if oracle.NewWeakStrata(c.net, true).Level(p, c.lemmas[1][1], 2) == 2 {
			continue
		}
		forged, sequences := c.certify()
		if forged == nil {
			continue
		}
		falseProofs++
		// With no shortcut it can name only one firing of each answer. With them it owes their attacks.
		for _, declare := range []bool{false, true} {
			var step proof.Step
			for i, sequence := range sequences {
				forged.Answers[i].Answer = append([]string{forged.Answers[i].Attack}, sequence...)[len(sequence)]
				if declare && len(sequence) != 1 {
					forged.Answers[i].Answer = fmt.Sprint("shortcut", i)
					step.Shortcuts = append(step.Shortcuts, proof.Shortcut{ID: forged.Answers[i].Answer, Sequence: sequence})
					forged.Steps = []proof.Step{step}
				}
			}
			if proof.Verify(t.Context(), c.net, forged, proof.Limits{}) == nil {
				t.Fatalf("seed %d: %+v is accepted", seed, forged)
			}
		}
	}
	if falseProofs < 30 {
		t.Errorf("the cheat proved only %d false claims", falseProofs)
	}
}
