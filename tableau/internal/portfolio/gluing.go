package portfolio

// Side by side, a place is never resource bisimilar to its copy, since a context adds tokens to one of
// them only. Glued, the nets share those places, and the proof follows their difference and not their states.

import (
	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/match"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Gluing says how much of two nets is the same.
type Gluing struct {
	Matched  int // pairs of places
	Unshared int // transitions that only one net has
}

// matchingLimit bounds the work of finding one matching, or of trimming. Each is done once, and is what
// makes a proof possible, so it gets far more than a turn: some tenths of a second, and more on a large net.
func (g *gluer) matchingLimit() budget.Work { return 8_000_000 + 4*g.base.search.FirstLimit() }

// gluer is the method that matches the nets, and runs tableaux on the result. If that proves nothing
// at once, it drops what cannot matter, and goes on with whichever nets then have more in common.
type gluer struct {
	*Portfolio
	nets     [2]derived
	matching *match.Matching
	tableaux turns
}

func (p *Portfolio) gluing(nets [2]derived) method { return (&gluer{Portfolio: p, nets: nets}).advance }

func (g *gluer) advance(work budget.Work) (*Answer, bool) {
	if g.matching == nil {
		g.stage("matching the places of the two nets", g.base.net)
		g.adopt(g.nets, g.match(g.nets))
		answer := g.tableaux.take(work)
		if answer != nil {
			return answer, false
		}
		trimmed := g.trim()
		if !trimmed {
			return nil, len(g.tableaux) > 0
		}
	}
	answer := g.tableaux.take(work)
	return answer, len(g.tableaux) > 0
}

func (g *gluer) match(nets [2]derived) *match.Matching {
	return new(match.Find(g.Meter, [2]*petri.Net{nets[proof.Left].net, nets[proof.Right].net}, g.matchingLimit()))
}

func (g *gluer) adopt(nets [2]derived, matching *match.Matching) {
	first, second := nets[proof.Left].net, nets[proof.Right].net
	var matches []proof.Match
	for p, q := range matching.Partner[proof.Left] {
		if q != match.None {
			matches = append(matches, proof.Match{First: first.Places[p].ID, Second: second.Places[q].ID})
		}
	}
	g.nets, g.matching, g.tableaux = nets, matching, nil
	if len(matches) == 0 && !nets[proof.Left].fromInitial && !nets[proof.Right].fromInitial {
		return // that is the base tableau
	}
	d := g.glue(nets, matches)
	g.glued = g.newTableau("the tableau, with the nets glued", d, netindex.New(d.net, g.Meter), g.Weak)
	g.glued.gluing = Gluing{Matched: len(matches), Unshared: matching.Unshared}
	g.tableaux = turns{g.glued.advance}
	if g.Weak {
		g.tableaux = turns{g.strongTableau(g.glued).advance, g.glued.advance}
	}
}
