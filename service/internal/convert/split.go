package convert

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// FieldSize returns the bytes that a message takes as a field of another.
func FieldSize(m proto.Message) int { return 1 + protowire.SizeBytes(proto.Size(m)) }

// Split moves the rows of c into parts of at most maxBytes, or of one row that is larger. Merging
// the parts in order, and then c, gives what c was.
func Split(c *pb.Certificate, maxBytes int) []*pb.Certificate {
	s := splitter{maxBytes: maxBytes}
	move(&s, c, func(c *pb.Certificate) *[]*pb.RelabelRule { return &c.Relabel })
	move(&s, c, func(c *pb.Certificate) *[]*pb.Claim { return &c.Claims })
	move(&s, c, func(c *pb.Certificate) *[]*pb.Lemma { return &c.Lemmas })
	move(&s, c, func(c *pb.Certificate) *[]*pb.Answer { return &c.Answers })
	move(&s, c, func(c *pb.Certificate) *[]*pb.Formula { return &c.Formulas })
	move(&s, c, func(c *pb.Certificate) *[]*pb.Measure { return &c.Measures })
	return s.parts
}

type splitter struct {
	maxBytes int
	parts    []*pb.Certificate
	room     int // in the last part
}

func move[R proto.Message](s *splitter, from *pb.Certificate, table func(*pb.Certificate) *[]R) {
	for _, row := range *table(from) {
		size := FieldSize(row)
		if size > s.room {
			s.parts, s.room = append(s.parts, &pb.Certificate{}), s.maxBytes
		}
		s.room -= size
		to := table(s.parts[len(s.parts)-1])
		*to = append(*to, row)
	}
	*table(from) = nil
}
