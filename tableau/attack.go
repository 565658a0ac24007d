package tableau

// A formula is a winning strategy for the attacker. Playing it against every answer gives the attack
// that a person can follow.

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

const (
	maxPositions = 60
	maxAnswers   = 6      // shown for one move
	maxPlayTerms = 20_000 // in all positions, so that an explanation fits in a message
)

// play is the start of a winning attack, built breadth first.
type play struct {
	speaker
	index     *netindex.Index
	formulas  *formula.Table
	positions []Position
	waiting   []turn
	terms     int
	depth     proof.Depth
}

// turn is a position whose move is not yet chosen. The formula holds of its left side only.
type turn struct {
	Position
	f formula.Formula
}

func (s *session) play(w speaker, pair fast.Pair, f formula.Formula) *play {
	p := &play{speaker: w, index: s.index, formulas: s.search.Formulas, depth: s.search.Formulas.Node(f).Depth}
	p.waiting = []turn{{Position{Left: pair[proof.Left], Right: pair[proof.Right]}, f}}
	// The verdict is safe by now. If the budget ends here, the explanation is only shorter.
	_ = s.meter.Run(func() {
		for ; len(p.waiting) > 0 && len(p.positions) < maxPositions && p.terms < maxPlayTerms; p.waiting = p.waiting[1:] {
			p.move(p.waiting[0])
		}
	})
	return p
}

func (p *play) move(t turn) {
	n, at := p.formulas.Node(t.f), t.Position
	if at.Context = n.Add; t.f.Negated() {
		at.Side = proof.Right
	}
	p.terms += len(at.Left) + len(at.Right) + len(n.Add)
	if n.Kind != formula.Fire {
		at.Text = p.added(n.Add) + p.counted(n, at.Side)
		p.positions = append(p.positions, at)
		return
	}
	sides := fast.Pair{budget.Must(at.Left.Add(n.Add)), budget.Must(at.Right.Add(n.Add))}
	fire := func(side proof.Side, u petri.Transition) petri.Multiset {
		return budget.Must(p.net.Transitions[u].Fire(sides[side]))
	}
	failing := func(m petri.Multiset) int {
		return slices.IndexFunc(n.Then, func(f formula.Formula) bool { return !p.formulas.Holds(f, m) })
	}
	attacks, answers := p.index.Enabled(nil, sides[at.Side], n.Label), p.index.Enabled(nil, sides[at.Side.Other()], n.Label)
	attack := attacks[slices.IndexFunc(attacks, func(u petri.Transition) bool { return failing(fire(at.Side, u)) < 0 })]
	at.Transition, at.Label, at.Answers = &attack, p.net.Transitions[attack].Label, len(answers)
	attacked := fire(at.Side, attack)
	at.Text = p.added(n.Add) + p.fired(at, attacked)
	p.positions = append(p.positions, at)
	for _, u := range answers[:min(len(answers), maxAnswers)] {
		var after fast.Pair
		after[at.Side], after[at.Side.Other()] = attacked, fire(at.Side.Other(), u)
		f := n.Then[failing(after[at.Side.Other()])]
		if at.Side == proof.Right {
			f = f.Not()
		}
		p.waiting = append(p.waiting, turn{Position{Parent: PositionID(len(p.positions)), Answer: u, Left: after[proof.Left], Right: after[proof.Right]}, f})
	}
}
