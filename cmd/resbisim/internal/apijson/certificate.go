package apijson

import (
	"errors"
	"io"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// ErrNewer means that a certificate has fields that this release does not know, and so cannot write.
var ErrNewer = errors.New("the certificate is from a newer release of resbisim than this one")

// WriteCertificate writes a certificate file, with a row of a table on each line. It spells out the
// fields because a certificate can have 100,000 rows, and reflection would take longer than the search.
func WriteCertificate(w io.Writer, c *pb.Certificate) error {
	e := &encoder{out: w}
	e.open(c)
	e.row("version", c.GetVersion())
	table(e, "relabel", c.GetRelabel(), (*encoder).rule)
	table(e, "claims", c.GetClaims(), (*encoder).claim)
	table(e, "lemmas", c.GetLemmas(), (*encoder).lemma)
	table(e, "answers", c.GetAnswers(), (*encoder).answer)
	table(e, "formulas", c.GetFormulas(), (*encoder).formula)
	table(e, "measures", c.GetMeasures(), (*encoder).measure)
	e.raw("}\n")
	e.flush()
	return e.err
}

func (e *encoder) rule(r *pb.RelabelRule) {
	e.text("pattern", r.GetPattern())
	e.text("label", r.GetLabel())
}

func (e *encoder) claim(c *pb.Claim) {
	enum(e, "relation", c.GetRelation(), pb.Relation_name)
	e.tokens("left", c.GetLeft())
	e.tokens("right", c.GetRight())
	enum(e, "verdict", c.GetVerdict(), pb.Verdict_name)
	e.optional("depth", c.Depth)
	list(e, "join", c.GetJoin(), (*encoder).rewrite)
	e.row("formula", c.GetFormula())
}

func (e *encoder) lemma(l *pb.Lemma) {
	e.tokens("left", l.GetLeft())
	e.tokens("right", l.GetRight())
	if l.GetWhole() {
		e.key("whole")
		e.raw("true")
	}
	e.optional("depth", l.Depth)
}

func (e *encoder) rewrite(r *pb.Rewrite) {
	enum(e, "side", r.GetSide(), pb.Side_name)
	e.row("lemma", r.GetLemma())
	e.count("times", r.GetTimes())
}

func (e *encoder) answer(a *pb.Answer) {
	e.row("lemma", a.GetLemma())
	enum(e, "side", a.GetSide(), pb.Side_name)
	e.text("attack", a.GetAttack())
	e.text("answer", a.GetAnswer())
	list(e, "join", a.GetJoin(), (*encoder).rewrite)
}

func (e *encoder) formula(f *pb.Formula) {
	e.tokens("add", f.GetAdd())
	if negation, ok := f.GetKind().(*pb.Formula_Negate); ok {
		e.key("negate")
		e.number(negation.Negate)
	}
	child(e, "fire", f.GetFire(), (*encoder).fire)
	child(e, "run", f.GetRun(), (*encoder).run)
	child(e, "halt", f.GetHalt(), (*encoder).run)
	child(e, "distance", f.GetDistance(), (*encoder).distance)
}

func (e *encoder) fire(f *pb.Fire) {
	e.text("label", f.GetLabel())
	array(e, "then", f.GetThen(), e.number)
}

func (e *encoder) run(r *pb.Run) {
	array(e, "labels", r.GetLabels(), e.quote)
	e.count("firings", r.GetFirings())
}

func (e *encoder) distance(d *pb.Distance) {
	e.row("measure", d.GetMeasure())
	e.count("firings", d.GetFirings())
}

func (e *encoder) measure(m *pb.Measure) {
	array(e, "labels", m.GetLabels(), e.quote)
	list(e, "changes", m.GetChanges(), (*encoder).change)
}

func (e *encoder) change(c *pb.Change) {
	e.row("measure", c.GetMeasure())
	e.count("by", c.GetBy())
}
