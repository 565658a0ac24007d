package convert

import (
	"errors"
	"fmt"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// Certificate reads a certificate without verifying it. It refuses an unknown version, and an enum
// that is unset or unknown. The caller must already have refused unknown fields.
func Certificate(c *pb.Certificate) (*proof.Certificate, error) {
	if c.GetVersion() == 0 {
		return nil, errors.New("it has no format version, so it is not a certificate")
	}
	if c.GetVersion() != proof.Version {
		return nil, fmt.Errorf("the certificate has format version %d, and this release reads version %d", c.GetVersion(), proof.Version)
	}
	claims, err := table("claims", c.GetClaims(), claim)
	if err != nil {
		return nil, err
	}
	answers, err := table("answers", c.GetAnswers(), answer)
	if err != nil {
		return nil, err
	}
	return &proof.Certificate{
		Version:  c.GetVersion(),
		Relabel:  Rules(c.GetRelabel()),
		Claims:   claims,
		Lemmas:   Each(c.GetLemmas(), lemma),
		Answers:  answers,
		Formulas: Each(c.GetFormulas(), formula),
		Measures: Each(c.GetMeasures(), measure),
	}, nil
}

func table[M, L any](name string, messages []M, read func(M) (L, error)) ([]L, error) {
	if len(messages) == 0 {
		return nil, nil
	}
	list := make([]L, len(messages))
	for i, message := range messages {
		var err error
		if list[i], err = read(message); err != nil {
			return nil, fmt.Errorf("%s[%d].%w", name, i, err)
		}
	}
	return list, nil
}

func required[L ~uint8, M ~int32](name string, enum Enum[L, M], value M) (L, error) {
	library, ok := enum.Library(value)
	if !ok {
		return 0, fmt.Errorf("%s: found %v where a value such as %v belongs", name, value, enum[1])
	}
	return library, nil
}

func claim(c *pb.Claim) (out proof.Claim, err error) {
	out = proof.Claim{
		Left:    counts[petri.Count](c.GetLeft()),
		Right:   counts[petri.Count](c.GetRight()),
		Depth:   Optional[proof.Depth](c.Depth),
		Formula: proof.FormulaID(c.GetFormula()),
	}
	if out.Relation, err = required("relation", Relations, c.GetRelation()); err != nil {
		return out, err
	}
	if out.Verdict, err = required("verdict", Verdicts, c.GetVerdict()); err != nil {
		return out, err
	}
	out.Join, err = table("join", c.GetJoin(), rewrite)
	return out, err
}

func answer(a *pb.Answer) (out proof.Answer, err error) {
	out = proof.Answer{Lemma: proof.LemmaID(a.GetLemma()), Attack: a.GetAttack(), Answer: a.GetAnswer()}
	if out.Side, err = required("side", Sides, a.GetSide()); err != nil {
		return out, err
	}
	out.Join, err = table("join", a.GetJoin(), rewrite)
	return out, err
}

func rewrite(r *pb.Rewrite) (proof.Rewrite, error) {
	side, err := required("side", Sides, r.GetSide())
	return proof.Rewrite{Side: side, Lemma: proof.LemmaID(r.GetLemma()), Times: petri.Count(r.GetTimes())}, err
}

func lemma(l *pb.Lemma) proof.Lemma {
	return proof.Lemma{
		Left:  counts[petri.Count](l.GetLeft()),
		Right: counts[petri.Count](l.GetRight()),
		Whole: l.GetWhole(),
		Depth: Optional[proof.Depth](l.Depth),
	}
}

func formula(f *pb.Formula) proof.Formula {
	out := proof.Formula{
		Add:    counts[petri.Count](f.GetAdd()),
		Negate: proof.FormulaID(f.GetNegate()),
		Run:    run(f.GetRun()),
		Halt:   run(f.GetHalt()),
	}
	if fire := f.GetFire(); fire != nil {
		out.Fire = &proof.Fire{Label: petri.Label(fire.GetLabel()), Then: rows[proof.FormulaID](fire.GetThen())}
	}
	if distance := f.GetDistance(); distance != nil {
		out.Distance = &proof.Distance{Measure: proof.MeasureID(distance.GetMeasure()), Firings: petri.Count(distance.GetFirings())}
	}
	return out
}

func run(r *pb.Run) *proof.Run {
	if r == nil {
		return nil
	}
	return &proof.Run{Labels: texts[petri.Label](r.GetLabels()), Firings: petri.Count(r.GetFirings())}
}

func measure(m *pb.Measure) proof.Measure {
	changes := Each(m.GetChanges(), func(c *pb.Change) proof.Change {
		return proof.Change{Measure: proof.MeasureID(c.GetMeasure()), By: petri.Count(c.GetBy())}
	})
	return proof.Measure{Labels: texts[petri.Label](m.GetLabels()), Changes: changes}
}
