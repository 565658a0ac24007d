package explain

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

// PositionID is an index into [Explanation.Attack], counted from 1.
type PositionID uint32

// Position has the fields of its namesake in package tableau, which documents them.
type Position struct {
	Parent      PositionID
	Answer      petri.Transition
	Left, Right petri.Multiset
	Context     petri.Multiset
	Side        proof.Side
	Transition  *petri.Transition
	Label       petri.Label
	Answers     int
	Text        string
}

// play is the start of a winning attack, built breadth first.
type play struct {
	Speaker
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

func (w Speaker) play(formulas *formula.Table, pair fast.Pair, f formula.Formula) *play {
	p := &play{Speaker: w, index: formulas.Net(), formulas: formulas, depth: formulas.Node(f).Depth}
	p.waiting = []turn{{Position{Left: pair[proof.Left], Right: pair[proof.Right]}, f}}
	// The verdict is safe by now. If the budget ends here, the explanation is only shorter.
	_ = p.index.Meter.Run(func() {
		for len(p.waiting) > 0 && len(p.positions) < maxPositions && p.terms < maxPlayTerms {
			p.move(p.waiting[0])
			p.waiting = p.waiting[1:]
		}
	})
	return p
}

// move chooses the attacker's move from a position, and queues the defender's answers.
func (p *play) move(t turn) {
	n, at := p.formulas.Node(t.f), t.Position
	at.Context = n.Add
	if t.f.Negated() {
		at.Side = proof.Right
	}
	p.terms += len(at.Left) + len(at.Right) + len(n.Add)
	if n.Kind != formula.Fire {
		at.Text = p.added(n.Add) + p.counted(n, at.Side)
		p.positions = append(p.positions, at)
		return
	}
	attacker, defender := at.Side, at.Side.Other()
	sides := fast.Pair{budget.Must(at.Left.Add(n.Add)), budget.Must(at.Right.Add(n.Add))}
	fire := func(side proof.Side, u petri.Transition) petri.Multiset {
		return budget.Must(p.net.Transitions[u].Fire(sides[side]))
	}
	// failing finds a subformula that does not hold of m. The winning attack leaves none.
	failing := func(m petri.Multiset) int {
		return slices.IndexFunc(n.Then, func(f formula.Formula) bool { return !p.formulas.Holds(f, m) })
	}
	wins := func(u petri.Transition) bool { return failing(fire(attacker, u)) < 0 }
	attacks := p.index.Enabled(nil, sides[attacker], n.Label)
	answers := p.index.Enabled(nil, sides[defender], n.Label)
	attack := attacks[slices.IndexFunc(attacks, wins)]

	var after fast.Pair
	after[attacker] = fire(attacker, attack)
	at.Transition, at.Label, at.Answers = &attack, p.net.Transitions[attack].Label, len(answers)
	at.Text = p.added(n.Add) + p.fired(at, after[attacker])
	p.positions = append(p.positions, at)
	parent := PositionID(len(p.positions))
	for _, u := range answers[:min(len(answers), maxAnswers)] {
		after[defender] = fire(defender, u)
		next := Position{Parent: parent, Answer: u, Left: after[proof.Left], Right: after[proof.Right]}
		f := n.Then[failing(after[defender])]
		p.waiting = append(p.waiting, turn{next, f.NotIf(attacker == proof.Right)})
	}
}
