package portfolio

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// derived is a net and a pair, with the steps that made them of the user's.
type derived struct {
	net         *petri.Net
	pair        fast.Pair
	steps       []proof.Step
	fromInitial bool // some step holds from the initial markings only
}

// apply takes one step on one net, or glues two.
func (p *Portfolio) apply(step proof.Step, claim proof.Claim, nets ...*petri.Net) (*petri.Net, fast.Pair) {
	claim.Relation, claim.Weak = proof.Bisimilarity, p.Weak
	return shrink.Derive(p.Context, p.Meter, step, claim, nets...)
}

// then takes a step on one net.
func (p *Portfolio) then(d derived, step proof.Step) derived {
	var claim proof.Claim
	claim.Left, claim.Right = proof.TokensOf(d.net, d.pair[proof.Left]), proof.TokensOf(d.net, d.pair[proof.Right])
	d.net, d.pair = p.apply(step, claim, d.net)
	d.net.Initial = d.pair[proof.Left] // both sides are the initial marking in a net that will be glued
	d.steps = append(slices.Clip(d.steps), step)
	return d
}

func (p *Portfolio) substitute(d derived) derived {
	var step proof.Step
	for _, law := range shrink.Silent(p.Meter, d.net, nil) {
		step.Substitute = append(step.Substitute, law.Row)
	}
	if len(step.Substitute) > 0 {
		p.Meter.Try(budget.Endless, func() { d = p.then(d, step) }) // it can do without, if a count overflows
	}
	return d
}

func (p *Portfolio) glue(nets [2]derived, matches []proof.Match) derived {
	d := gluingSteps(nets, matches)
	d.net, d.pair = p.apply(d.steps[len(d.steps)-1], proof.Claim{}, nets[proof.Left].net, nets[proof.Right].net)
	return d
}

// gluingSteps is [Portfolio.glue] without making the net.
func gluingSteps(nets [2]derived, matches []proof.Match) (d derived) {
	step := proof.Step{Glue: &proof.Glue{Matches: matches}}
	d.steps = slices.Concat(nets[proof.Left].steps, nets[proof.Right].steps, []proof.Step{step})
	for i := range nets[proof.Right].steps {
		d.steps[len(nets[proof.Left].steps)+i].Second = true
	}
	d.fromInitial = nets[proof.Left].fromInitial || nets[proof.Right].fromInitial
	return d
}

// flagsOf returns the two flags, which are the last places of a glued net.
func flagsOf(glued *petri.Net) fast.Pair {
	last := petri.Place(len(glued.Places) - 1)
	return fast.Pair{{{Place: last - 1, Count: 1}}, {{Place: last, Count: 1}}}
}

// restate turns a certificate about a derived net into one about the user's question.
func (p *Portfolio) restate(c *proof.Certificate, d derived) *proof.Certificate {
	c.Steps = slices.Concat(d.steps, c.Steps)
	for i := range c.Claims {
		claim := &c.Claims[i]
		claim.Left, claim.Right, claim.Weak = p.claimed[proof.Left], p.claimed[proof.Right], p.Weak
	}
	c.Version = c.NeededVersion()
	return c
}
