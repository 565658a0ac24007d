package proof

// A certificate may change the net before it proves anything. Each kind of step has a file that opens
// with the reason why it keeps the verdict of every claim. This file replays the steps, and holds each
// to the claims that its reason covers.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Derive returns the net that c's steps make of one net, or of the two that c compares, with the two
// sides of c's first claim in that net. The ids in c's lemmas and formulas refer to it. The nets must
// be valid. It checks the steps but no claim, and fails as [Verify] does.
func Derive(ctx context.Context, c *Certificate, limits Limits, nets ...*petri.Net) (
	derived *petri.Net, sides [2]petri.Multiset, err error,
) {
	m := &meter{ctx: ctx, limit: limits.Memory}
	err = m.run(func() error {
		var prepared []*Prepared
		for _, net := range nets {
			prepared = append(prepared, prepare(net))
		}
		v, err := derive(m, c, prepared)
		if err == nil {
			derived, sides = v.net, v.sides[0]
		}
		return err
	})
	return derived, sides, err
}

// subject is a net, with the sides of each claim as they stand in it.
type subject struct {
	*index
	sides []pair // by claim
}

// derive returns a verifier for the net after the last step.
func derive(m *meter, c *Certificate, nets []*Prepared) (*verifier, error) {
	if err := checkKinds(c, len(nets)); err != nil {
		return nil, err
	}
	v := &verifier{certificate: c, weak: c.Claims[0].Weak, classes: c.Classes, memo: map[memoKey]bool{}}
	var err error
	v.subject, err = start(m, c, nets[0])
	if err == nil && len(nets) == 2 {
		v.second = new(subject)
		*v.second, err = start(m, c, nets[1])
	}
	if err != nil {
		return nil, err
	}
	return v, eachRow(m, "step", c.Steps, v.apply)
}

// checkKinds refuses a certificate whose parts do not go together.
func checkKinds(c *Certificate, nets int) error {
	if c == nil || len(c.Claims) == 0 {
		return errors.New("it claims nothing")
	}
	if err := CheckVersion(c.Version); err != nil {
		return err
	}
	switch {
	case c.Version < c.NeededVersion():
		return fmt.Errorf("it has format version %d, but fields of version %d", c.Version, c.NeededVersion())
	case c.Compares() && nets != 2:
		return errors.New("it compares two nets, so it needs both")
	case !c.Compares() && nets != 1:
		return errors.New("it is about one net, and compares none")
	case c.Finish && !c.Compares():
		return errors.New("only a comparison can make finishing visible")
	case len(c.Twins) > 0 && (c.Claims[0].Weak || len(c.Steps) > 0):
		return errors.New("twins go with neither a weak claim nor steps")
	case c.Compares() && c.Claims[0].Relation != Bisimilarity:
		return errors.New("a comparison must first claim something of the initial markings")
	}
	for i, claim := range c.Claims {
		switch {
		case claim.Weak != c.Claims[0].Weak:
			return fmt.Errorf("claim %d: weak and strong claims cannot share a certificate", i+1)
		case claim.Depth != nil && (claim.Weak || len(c.Steps) > 0):
			return fmt.Errorf("claim %d: a depth goes with neither a weak claim nor steps", i+1)
		}
	}
	return nil
}

// start labels a net as the certificate says, and finds the claims' sides in it.
func start(m *meter, c *Certificate, p *Prepared) (s subject, err error) {
	net, _, err := p.net.Relabel(m.ctx, c.Relabel)
	if err != nil {
		return s, fmt.Errorf("relabel: %w", err)
	}
	if c.Finish {
		net, err = net.WithFinish()
		if err != nil {
			return s, err
		}
	}
	if net != p.net {
		p = prepare(net)
	}
	s.index = newIndex(m, p)
	resolve := func(claim Claim) (pair, error) { return s.pair(claim.Left, claim.Right) }
	if c.Compares() {
		resolve = s.compared
	}
	err = eachRow(m, "claim", c.Claims, func(claim Claim) error {
		sides, err := resolve(claim)
		m.hold(entryBytes)
		s.sides = append(s.sides, sides)
		return err
	})
	return s, err
}

func (v *verifier) apply(step Step) error {
	substitutes, shortcuts := len(step.Substitute) > 0, len(step.Shortcuts) > 0
	unmarked, redundant := len(step.Unmarked) > 0, len(step.Redundant) > 0
	glues, explores := step.glues(), step.Quotient != nil
	addsContexts := func(c Claim) bool { return c.Relation != Bisimilarity }
	v.tick(len(v.certificate.Claims))
	switch {
	case !exactlyOne(substitutes, shortcuts, unmarked, redundant, glues, explores):
		return errors.New("it must be exactly one of substitute, unmarked, redundant, glue, shortcuts and quotient")
	case (substitutes || shortcuts) && !v.weak:
		return errors.New("it serves weak claims only")
	case (unmarked || redundant || explores) && slices.ContainsFunc(v.certificate.Claims, addsContexts):
		return errors.New("it serves claims of bisimilarity only, since other relations add tokens")
	case (step.Second || glues) && v.second == nil:
		return errors.New("there is no second net at this point")
	case explores && v.second != nil:
		return errors.New("a quotient must come after the glue")
	}
	target := &v.subject
	if step.Second {
		target = v.second
	}
	switch {
	case substitutes:
		return target.substitute(step.Substitute)
	case shortcuts:
		return target.addShortcuts(step.Shortcuts)
	case unmarked:
		return target.dropDead(step.Unmarked)
	case redundant:
		return target.dropRedundant(step.Redundant)
	case explores:
		return v.quotient(*step.Quotient)
	}
	second := v.second
	v.second = nil
	if onlyExplored(v.certificate) {
		v.beside = second
		return nil
	}
	return v.glue(second, step.Glue.Matches)
}

// onlyExplored reports whether the nets are glued at no place, and nothing but a quotient looks at the
// result. Its markings are then those of each net with its flag, so the nets need no copy as one.
func onlyExplored(c *Certificate) bool {
	rest := c.Steps[slices.IndexFunc(c.Steps, Step.glues):]
	return len(rest[0].Glue.Matches)+len(c.Lemmas) == 0 && len(rest) > 1 && rest[1].Quotient != nil
}

func exactlyOne(conditions ...bool) bool {
	first := slices.Index(conditions, true)
	return first >= 0 && !slices.Contains(conditions[first+1:], true)
}

// become moves on to the next net.
func (s *subject) become(places []petri.PlaceInfo, transitions []petri.TransitionInfo) {
	s.index = newIndex(s.meter, prepare(&petri.Net{Places: places, Transitions: transitions}))
}

// without moves on to a net that lacks some places, with their tokens and arcs, and some transitions.
func (s *subject) without(gone map[petri.Place]bool, drop func(*petri.TransitionInfo) bool) {
	s.hold(sizeOf(2*len(s.net.Places) + 3*len(s.net.Transitions)))
	var places []petri.PlaceInfo
	renumbered := make(renumbering, len(s.net.Places))
	for p, info := range s.net.Places {
		renumbered[p] = noPlace
		if !gone[petri.Place(p)] {
			renumbered[p] = petri.Place(len(places))
			places = append(places, info)
		}
	}
	transitions := make([]petri.TransitionInfo, 0, len(s.net.Transitions))
	for t := range petri.Transition(len(s.net.Transitions)) {
		info := *s.info(t)
		if !drop(&info) {
			info.Pre, info.Post = s.renumber(info.Pre, renumbered), s.renumber(info.Post, renumbered)
			transitions = append(transitions, info)
		}
	}
	for i, sides := range s.sides {
		s.sides[i] = pair{s.renumber(sides[Left], renumbered), s.renumber(sides[Right], renumbered)}
	}
	s.become(places, transitions)
}

// renumbering takes places, one to one, to those of another net or to noPlace.
type renumbering []petri.Place

const noPlace petri.Place = -1

// termsAtOnce is how many terms are allocated together, since an automaton has millions of tiny multisets.
const termsAtOnce = 1 << 12

func (x *index) renumber(m petri.Multiset, to renumbering) petri.Multiset {
	x.hold(termBytes * Bytes(len(m)))
	if len(x.terms) < len(m) {
		x.terms = make(petri.Multiset, max(len(m), min(x.arcs, termsAtOnce)))
	}
	renumbered := x.terms[:0:len(m)]
	x.terms = x.terms[len(m):]
	for _, term := range m {
		if to[term.Place] != noPlace {
			renumbered = append(renumbered, petri.Term{Place: to[term.Place], Count: term.Count})
		}
	}
	slices.SortFunc(renumbered, func(a, b petri.Term) int { return int(a.Place - b.Place) })
	return renumbered
}
