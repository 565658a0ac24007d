package basis

// A weak search works best on the net that is left after the laws that need no search. Each weak law holds
// of two resources just when it holds of their images there (proof/substitute.go), so a subject takes
// questions about the user's net, and answers them on that one.

import (
	"context"
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/fast"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/internal/shrink"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Subject is a net, with the search that proves its laws.
type Subject struct {
	net    *petri.Net
	search *fast.Search
	meter  *budget.Meter
	rows   []proof.Substitution // they make the search's net of this one
	silent *shrink.Substitution // the same; nil if there are no rows
	primes *decomposition       // nil unless [Subject.Decompose] has found them
}

// Plain returns the search's own net as a subject.
func Plain(search *fast.Search) *Subject {
	return &Subject{net: search.Net().Net, search: search, meter: search.Net().Meter}
}

// Weak returns a subject for weak laws, whose search starts from some that [shrink.Silent] found.
func Weak(ctx context.Context, meter *budget.Meter, net *petri.Net, laws []shrink.SilentLaw) *Subject {
	s := &Subject{net: net, meter: meter}
	reduced := net
	meter.Try(budget.Endless, func() { // it can do without the laws, if a count overflows
		if len(laws) == 0 {
			return
		}
		var rows []proof.Substitution
		silent := shrink.NewSubstitution(meter, net, shrink.Rules{Weak: true})
		for _, law := range laws {
			rows = append(rows, law.Row)
			silent.Replace(law.Place, law.By)
		}
		reduced, _ = shrink.Derive(ctx, meter, proof.Step{Substitute: rows}, proof.Claim{Weak: true}, net)
		s.rows, s.silent = rows, silent
	})
	s.search = fast.NewWeak(netindex.New(reduced, meter), nil)
	return s
}

func single(p petri.Place) petri.Multiset { return petri.Multiset{{Place: p, Count: 1}} }

func (s *Subject) weak() bool { return s.search.Formulas.Weak() }

func (s *Subject) image(m petri.Multiset) petri.Multiset {
	if s.silent == nil {
		return m
	}
	return s.silent.Translate(m)
}

// firstLimit is the work that a pair gets before it is put off.
func (s *Subject) firstLimit() budget.Work { return 5 * s.search.FirstLimit() }

// allowance is the work for each attempt at completeness: some tenths of a second on a small net.
func (s *Subject) allowance() budget.Work {
	return budget.Work(10_000_000 + 2000*len(s.net.Transitions))
}

func (s *Subject) solve(pair fast.Pair, scope equiv.Scope, limit budget.Work) fast.Outcome {
	if s.normed() && s.primes.expand(pair[proof.Left]).Equal(s.primes.expand(pair[proof.Right])) {
		return fast.Outcome{Verdict: proof.Equivalent}
	}
	pair = fast.Pair{s.image(pair[proof.Left]), s.image(pair[proof.Right])}
	q := fast.Question{Pair: pair, Scope: scope, Auxiliary: true, Optional: limit < budget.Endless}
	return s.search.Solve(q, limit)
}

// evaluate gives up on a weak formula that takes too long, since silent firings may never end.
func (s *Subject) evaluate(f formula.Formula, m petri.Multiset) (holds, known bool) {
	if !s.weak() {
		return s.search.Formulas.Holds(f, m), true
	}
	ending := s.meter.Try(s.firstLimit(), func() { holds = s.search.Formulas.Holds(f, s.image(m)) })
	return holds, ending == budget.Finished
}

// maxPasses is how often weak laws are proved in turn, in the hope that none needs a new shortcut.
const maxPasses = 12

// Prove takes true laws, with or without an outcome, and returns those that one certificate can hold, in
// the same order. That is all of them unless they are weak: a weak search gives up its lemmas whenever its
// shortcuts change, so the proof of one law can undo those of the others.
func (s *Subject) Prove(laws []fast.Finding) []fast.Finding {
	limit := budget.Endless
	if s.weak() {
		limit = 16 * s.firstLimit()
	}
	unproved := func(law fast.Finding) bool {
		return law.Verdict != proof.Equivalent || s.weak() && !s.search.Current(law.Outcome)
	}
	laws = slices.Clone(laws)
	for pass := 0; pass < maxPasses && slices.ContainsFunc(laws, unproved); pass++ {
		for i, law := range laws {
			if unproved(law) {
				laws[i].Outcome = s.solve(law.Pair, equiv.ResourceBisimilarity, limit)
			}
		}
		laws = slices.DeleteFunc(laws, func(law fast.Finding) bool { return law.Verdict != proof.Equivalent })
	}
	return slices.DeleteFunc(laws, unproved)
}

// Certify writes down laws that [Subject.Prove] has just returned.
func (s *Subject) Certify(laws []fast.Finding) *proof.Certificate {
	if s.normed() {
		return s.primes.certify(laws)
	}
	if s.silent == nil {
		return s.search.Certify(laws...)
	}
	images := slices.Clone(laws)
	for i := range images {
		images[i].Pair = fast.Pair{} // the verifier works them out from the sides below
	}
	c := s.search.Certify(images...)
	for i, law := range laws {
		c.Claims[i].Left = proof.TokensOf(s.net, law.Pair[proof.Left])
		c.Claims[i].Right = proof.TokensOf(s.net, law.Pair[proof.Right])
	}
	c.Steps = slices.Insert(c.Steps, 0, proof.Step{Substitute: s.rows})
	return c
}
