package paper

import (
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/scratch"
	"github.com/resbisim/resbisim/tableau/proof"
)

// certifier turns a successful tree into a certificate, whose lemmas are the expanded pairs. A pair
// that was expanded on several branches is proved by the first of them.
type certifier struct {
	rows   map[scratch.Key]proof.LemmaID
	needed []*node // by row
}

func certify(net *netindex.Index, root *node) *proof.Certificate {
	c := certifier{rows: map[scratch.Key]proof.LemmaID{}}
	out := &proof.Certificate{Version: proof.Version, Claims: []proof.Claim{{
		Left: proof.TokensOf(net.Net, root.pair[proof.Left]), Right: proof.TokensOf(net.Net, root.pair[proof.Right]),
		Verdict: proof.Equivalent, Join: c.join(root, proof.Left),
	}}}
	for i := 0; i < len(c.needed); i++ {
		n := c.needed[i]
		larger := n.larger()
		out.Lemmas = append(out.Lemmas, proof.Lemma{
			Left: proof.TokensOf(net.Net, n.pair[larger]), Right: proof.TokensOf(net.Net, n.pair[larger.Other()]),
		})
		for _, child := range n.children {
			attack := child.attack
			net.Meter.Charge(4)
			if attack.Context.Equal(net.Pre(attack.Transition)) {
				continue // it takes nothing from the attacked side, and so needs no row
			}
			side := proof.Left
			if attack.Side != larger {
				side = proof.Right
			}
			out.Answers = append(out.Answers, proof.Answer{
				Lemma: proof.LemmaID(i + 1), Side: side, Join: c.join(child, side),
				Attack: net.Transitions[attack.Transition].ID, Answer: net.Transitions[child.answers[0]].ID,
			})
		}
	}
	return out
}

// join follows a node's reductions to an identity, or to an expanded pair, which joins its own sides.
// The node's left is the given side in the certificate.
func (c *certifier) join(n *node, left proof.Side) (steps []proof.Rewrite) {
	use := func(lemma *node) {
		key := scratch.KeyOf(lemma.pair[lemma.larger()]).With(lemma.pair[lemma.larger().Other()])
		if c.rows[key] == 0 {
			c.needed = append(c.needed, lemma)
			c.rows[key] = proof.LemmaID(len(c.needed))
		}
		side := left
		if lemma.larger() == proof.Right {
			side = left.Other()
		}
		steps = append(steps, proof.Rewrite{Side: side, Lemma: c.rows[key], Times: 1})
	}
	for ; n.reducedBy != nil; n = n.children[0] {
		use(n.reducedBy)
	}
	if !n.identity() {
		use(n)
	}
	return steps
}
