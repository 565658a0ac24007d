package commands

import (
	"testing"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func TestOnlyAnUndecidableQuestionHasATimeLimit(t *testing.T) {
	for _, c := range []struct {
		question questionFlags
		want     time.Duration
	}{
		{questionFlags{}, 0},
		{questionFlags{relation: pb.Relation_RELATION_RESOURCE_BISIMILARITY}, 0},
		{questionFlags{relation: pb.Relation_RELATION_BISIMILARITY, depth: new(int64(3))}, 0},
		{questionFlags{relation: pb.Relation_RELATION_BISIMILARITY}, 10 * time.Second},
		{questionFlags{relation: pb.Relation_RELATION_RESOURCE_SIMILARITY}, 10 * time.Second},
	} {
		request := (&checkCommand{question: c.question}).request(nil, "p", "q")
		if got := request.GetBudget().GetTime().AsDuration(); got != c.want {
			t.Errorf("%+v: got %v, want %v", c.question, got, c.want)
		}
	}
}
