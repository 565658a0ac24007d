package convert

import (
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

func TestEachSideOfAnAttackHasItsOwnIDs(t *testing.T) {
	net := func(place, transition string) *petri.Net {
		return &petri.Net{Places: []petri.PlaceInfo{{ID: place}}, Transitions: []petri.TransitionInfo{{ID: transition}}}
	}
	one, fired := petri.Multiset{{Count: 1}}, new(petri.Transition)
	got := TwoNets{net("p", "t"), net("q", "u")}.Explanation(tableau.Explanation{Attack: []tableau.Position{
		{Left: one, Right: one, Side: proof.Right, Transition: fired},
		{Parent: 1, Side: proof.Left, Transition: fired},
	}})
	var want pb.Explanation
	err := prototext.Unmarshal([]byte(`
		attack {id: 1 left {key: "p" value: 1} right {key: "q" value: 1} side: SIDE_RIGHT transition: "u"}
		attack {id: 2 parent: 1 answer: "t" side: SIDE_LEFT transition: "t"}`), &want)
	if err != nil || !proto.Equal(got, &want) {
		t.Errorf("got %v, %v", got, err)
	}
}
