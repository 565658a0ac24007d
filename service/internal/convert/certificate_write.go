package convert

import (
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// CertificateMessage writes a certificate, or nil for none.
func CertificateMessage(c *proof.Certificate) *pb.Certificate {
	if c == nil {
		return nil
	}
	return &pb.Certificate{
		Version:  c.Version,
		Relabel:  RuleMessages(c.Relabel),
		Claims:   Each(c.Claims, claimMessage),
		Lemmas:   Each(c.Lemmas, lemmaMessage),
		Answers:  Each(c.Answers, answerMessage),
		Formulas: Each(c.Formulas, formulaMessage),
		Measures: Each(c.Measures, measureMessage),
	}
}

func claimMessage(c proof.Claim) *pb.Claim {
	return &pb.Claim{
		Relation: Relations.Message(c.Relation),
		Left:     counts[int64](c.Left),
		Right:    counts[int64](c.Right),
		Verdict:  Verdicts.Message(c.Verdict),
		Depth:    Optional[int64](c.Depth),
		Join:     Each(c.Join, rewriteMessage),
		Formula:  uint32(c.Formula),
	}
}

func lemmaMessage(l proof.Lemma) *pb.Lemma {
	return &pb.Lemma{Left: counts[int64](l.Left), Right: counts[int64](l.Right), Whole: l.Whole, Depth: Optional[int64](l.Depth)}
}

func rewriteMessage(r proof.Rewrite) *pb.Rewrite {
	return &pb.Rewrite{Side: Sides.Message(r.Side), Lemma: uint32(r.Lemma), Times: int64(r.Times)}
}

func answerMessage(a proof.Answer) *pb.Answer {
	return &pb.Answer{
		Lemma:  uint32(a.Lemma),
		Side:   Sides.Message(a.Side),
		Attack: a.Attack,
		Answer: a.Answer,
		Join:   Each(a.Join, rewriteMessage),
	}
}

func formulaMessage(f proof.Formula) *pb.Formula {
	message := &pb.Formula{Add: counts[int64](f.Add)}
	switch {
	case f.Negate != 0:
		message.Kind = &pb.Formula_Negate{Negate: uint32(f.Negate)}
	case f.Fire != nil:
		message.Kind = &pb.Formula_Fire{Fire: &pb.Fire{Label: string(f.Fire.Label), Then: rows[uint32](f.Fire.Then)}}
	case f.Run != nil:
		message.Kind = &pb.Formula_Run{Run: runMessage(f.Run)}
	case f.Halt != nil:
		message.Kind = &pb.Formula_Halt{Halt: runMessage(f.Halt)}
	case f.Distance != nil:
		message.Kind = &pb.Formula_Distance{Distance: &pb.Distance{Measure: uint32(f.Distance.Measure), Firings: int64(f.Distance.Firings)}}
	}
	return message
}

func runMessage(r *proof.Run) *pb.Run {
	return &pb.Run{Labels: texts[string](r.Labels), Firings: int64(r.Firings)}
}

func measureMessage(m proof.Measure) *pb.Measure {
	changes := Each(m.Changes, func(c proof.Change) *pb.Change {
		return &pb.Change{Measure: uint32(c.Measure), By: int64(c.By)}
	})
	return &pb.Measure{Labels: texts[string](m.Labels), Changes: changes}
}
