package fast

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/internal/equiv"
	"github.com/resbisim/resbisim/tableau/internal/formula"
	"github.com/resbisim/resbisim/tableau/internal/rewrite"
	"github.com/resbisim/resbisim/tableau/proof"
)

// The memory of a certificate's rows, in bytes.
const (
	lemmaRowBytes  = 640 // two small maps
	answerRowBytes = 64
	stepRowBytes   = 16
)

// Finding is a decided question, as a certificate should state it.
type Finding struct {
	Pair     Pair
	Relation proof.Relation
	Depth    *proof.Depth
	Outcome
}

// Certify writes down the findings with the lemmas and formulas that they rest on, and no others.
func (s *Search) Certify(findings ...Finding) *proof.Certificate {
	c := certifier{Search: s, out: &proof.Certificate{Version: proof.Version}}
	c.rows = make([]proof.LemmaID, len(s.lemmas.byID))
	formulas := s.Formulas.NewExporter(c.out)
	defer func() { s.meter.Hold(-c.bytes - formulas.Bytes) }() // the certificate is the caller's from here on
	for _, f := range findings {
		left, right := f.Pair[proof.Left], f.Pair[proof.Right]
		claim := proof.Claim{
			Relation: f.Relation, Left: proof.TokensOf(s.net.Net, left), Right: proof.TokensOf(s.net.Net, right),
			Verdict: f.Verdict, Depth: f.Depth, Join: c.join(f.join),
		}
		switch {
		case f.twins != nil:
			c.out.Twins = f.twins
		case f.Formula == formula.None:
		case s.Formulas.Node(f.Formula).Kind == formula.Witnessed:
			claim.Witness = s.Formulas.ExportWitness(f.Formula)
		default:
			claim.Formula = formulas.Export(f.Formula)
			s.Formulas.Helpers(f.Formula, left, right, func(step rewrite.Step) { c.row(step) })
		}
		c.out.Claims = append(c.out.Claims, claim)
	}
	c.reserve()
	for i, l := range c.needed {
		c.write(proof.LemmaID(i+1), l)
	}
	if s.weak != nil {
		s.weaken(c.out)
	}
	c.out.Version = c.out.NeededVersion()
	return c.out
}

type certifier struct {
	*Search
	rows   []proof.LemmaID // by equation id; zero for a lemma that is not needed
	needed []*lemma        // by row
	out    *proof.Certificate
	steps  []proof.Rewrite // room for the joins to come
	bytes  int
}

func (c *certifier) hold(bytes int) {
	c.bytes += bytes
	c.meter.Hold(bytes)
}

// row returns the row of a step's lemma, which is needed from now on.
func (c *certifier) row(step rewrite.Step) proof.LemmaID {
	id := &c.rows[step.Equation.ID]
	if *id == 0 {
		c.needed = append(c.needed, c.lemmas.of(step))
		*id = proof.LemmaID(len(c.needed))
	}
	return *id
}

// reserve finds all the lemmas that are needed, and makes room for their rows at once. Growing a large
// table row by row would cost as much as the search.
func (c *certifier) reserve() {
	answers, steps := 0, 0
	for i := 0; i < len(c.needed); i++ {
		goals := c.needed[i].goals
		for j := range goals {
			for _, step := range goals[j].steps {
				c.row(step)
			}
			steps += len(goals[j].steps)
		}
		answers += len(goals)
		c.meter.Charge(1 + len(goals))
	}
	c.hold(lemmaRowBytes*len(c.needed) + answerRowBytes*answers + stepRowBytes*steps)
	c.out.Lemmas = slices.Grow(c.out.Lemmas, len(c.needed))
	c.out.Answers = slices.Grow(c.out.Answers, answers)
	c.steps = make([]proof.Rewrite, 0, steps)
}

func (c *certifier) join(chains [2][]rewrite.Step) []proof.Rewrite {
	if len(chains[proof.Left])+len(chains[proof.Right]) == 0 {
		return nil
	}
	join := c.steps
	for side, chain := range chains {
		for _, step := range chain {
			join = append(join, proof.Rewrite{Side: proof.Side(side), Lemma: c.row(step), Times: step.Times})
		}
	}
	c.meter.Charge(2 + 2*len(join))
	c.steps = join[len(join):]
	return slices.Clip(join)
}

func (c *certifier) write(id proof.LemmaID, l *lemma) {
	c.meter.Charge(10)
	c.out.Lemmas = append(c.out.Lemmas, proof.Lemma{
		Left: proof.TokensOf(c.net.Net, l.From), Right: proof.TokensOf(c.net.Net, l.To),
		Whole: l.Whole, Depth: l.Limit(),
	})
	for i := range l.goals {
		g := &l.goals[i]
		c.out.Answers = append(c.out.Answers, proof.Answer{
			Lemma: id, Side: g.side, Join: c.join(g.chains()),
			Attack: c.net.Transitions[g.attack].ID, Answer: c.net.Transitions[g.answer].ID,
		})
	}
}

// Laws returns the proved lemmas that hold in every context and to every depth. A certificate of some
// of them has their lemmas in its first rows, in the same order.
func (s *Search) Laws() (laws []Finding) {
	s.meter.Charge(len(s.lemmas.byID) / 4)
	for _, l := range s.lemmas.byID {
		if l != nil && l.status == proved && l.Scope == equiv.ResourceBisimilarity {
			outcome := Outcome{Verdict: proof.Equivalent, net: s.net}
			outcome.join[proof.Left] = []rewrite.Step{{Equation: &l.Equation, Times: 1}}
			laws = append(laws, Finding{Pair: l.pair(), Outcome: outcome})
		}
	}
	return laws
}
