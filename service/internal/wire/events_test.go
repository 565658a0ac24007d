package wire

import (
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/event"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var (
	long = strings.Repeat("q", 20_000) // its lengths take three bytes
	net  = &petri.Net{
		Places:      []petri.PlaceInfo{{ID: "p"}, {ID: long}},
		Transitions: []petri.TransitionInfo{{ID: "t", Label: "a"}, {ID: "u", Label: "a"}},
	}
	p     = petri.Multiset{{Place: 0, Count: 2}}
	pq    = petri.Multiset{{Place: 0, Count: 1}, {Place: 1, Count: 1 << 62}}
	node  = event.Node{ID: 300, Parent: 2, Left: p, Right: pq}
	child = event.Answer{Node: node, Attack: event.Attack{Side: proof.Right, Context: p}, Answer: 1}
)

// encode returns each event as a client decodes it.
func encode(t *testing.T, maxBytes int, e event.Event) (events []*pb.Event) {
	NewEvents(net, maxBytes, func(item []byte) {
		sent, err := proto.Marshal(Message[pb.CheckResponse](item))
		var response pb.CheckResponse
		if err != nil || proto.Unmarshal(sent, &response) != nil || len(sent) > maxBytes {
			t.Fatalf("cannot send %d bytes: %v", len(sent), err)
		}
		events = append(events, response.GetEvents()...)
	}).Observe(e)
	return events
}

func TestEventsMatchTheSchema(t *testing.T) {
	expand := strings.NewReplacer(
		"NODE", `id: 300 parent: 2 left {key: "p" value: 2} right {key: "p" value: 1} right {key: "`+long+`" value: 4611686018427387904}`,
		"ATTACK", `attack {side: SIDE_RIGHT transition: "t" context {key: "p" value: 2} answer: "u" label: "a"}`)
	statistics := event.Statistics{Nodes: 1, Expansions: 2, Reductions: 3, Lemmas: 4, Refutations: 5, Restarts: 6, Memory: 7, Elapsed: 1500 * time.Millisecond}
	kinds := map[string]bool{}
	for text, e := range map[string]event.Event{
		`open {id: 1 question {}}`:                                                     event.Open{Node: event.Node{ID: 1}, Question: true},
		`open {NODE question {context {key: "p" value: 2}}}`:                           event.Open{Node: node, Question: true, Context: p},
		`open {NODE lemma {}}`:                                                         event.Open{Node: node},
		`expand {node: 2}`:                                                             event.Expand{Node: 2},
		`expand {node: 2 whole: true depth: 0}`:                                        event.Expand{Node: 2, Whole: true, Depth: new(proof.Depth)},
		`expand {node: 2 children {NODE ATTACK} children {NODE ATTACK}}`:               event.Expand{Node: 2, Children: []event.Answer{child, child}},
		`answer {NODE ATTACK}`:                                                         child,
		`reduce {NODE reduction {rule: 4 side: SIDE_LEFT times: 5}}`:                   event.Reduce{Node: node, Rule: 4, Side: proof.Left, Times: 5},
		`answer {NODE attack {side: SIDE_LEFT transition: "t" label: "a" weak: true}}`: event.Answer{Node: node, Weak: true},
		`answer {NODE attack {side: SIDE_LEFT transition: "t" label: "a" weak: true answer_sequence: ["u", "t"]}}`: event.Answer{
			Node: node, Weak: true, Sequence: []petri.Transition{1, 0}},
		`stage {method: "gluing"}`: event.Stage{Method: "gluing", Net: net},
		`identity {node: 3}`:       event.Identity{Node: 3},
		`refute {node: 3}`:         event.Refute{Node: 3},
		`refute {node: 3 unanswered {side: SIDE_LEFT transition: "u" label: "a"}}`: event.Refute{Node: 3, Unanswered: &event.Attack{Transition: 1}},
		`withdraw {node: 3}`:      event.Withdraw{Node: 3},
		`detach {node: 3}`:        event.Detach{Node: 3},
		`restart {plan: "again"}`: event.Restart{Plan: "again"},
		`progress {nodes: 1 expansions: 2 reductions: 3 lemmas: 4 refutations: 5 restarts: 6 memory_bytes: 7
			elapsed {seconds: 1 nanos: 500000000}}`: event.Progress{Statistics: statistics},
	} {
		var want pb.Event
		if err := prototext.Unmarshal([]byte(expand.Replace(text)), &want); err != nil {
			t.Fatal(err)
		}
		if got := encode(t, 4<<20, e); len(got) != 1 || !proto.Equal(got[0], &want) {
			t.Errorf("%s: got %.300v", text, got)
		}
		kinds[strings.Fields(text)[0]] = true
	}
	if fields := new(pb.Event).ProtoReflect().Descriptor().Fields().Len(); len(kinds) != fields {
		t.Errorf("%d of the %d kinds of event are tested", len(kinds), fields)
	}
}

func TestLargeExpandIsSplitInOrder(t *testing.T) {
	expand := event.Expand{Node: 2, Whole: true}
	for id := range event.NodeID(300) {
		expand.Children = append(expand.Children, child)
		expand.Children[id].Node.ID = id + 1
	}
	for _, maxBytes := range []int{4 << 20, 1 << 17} {
		events := encode(t, maxBytes, expand)
		children := events[0].GetExpand().GetChildren()
		for _, e := range events[1:] {
			children = append(children, e.GetAnswer())
		}
		if len(children) != len(expand.Children) || !events[0].GetExpand().GetWhole() {
			t.Fatalf("got %d children", len(children))
		}
		for i, c := range children {
			if c.GetId() != uint64(i+1) {
				t.Fatalf("child %d has the id %d", i+1, c.GetId())
			}
		}
	}
}

func TestEventsTakeTheIDsOfTheLatestStage(t *testing.T) {
	var sent []byte
	encoder := NewEvents(net, 1<<20, func(item []byte) { sent = append(sent, item...) })
	encoder.Observe(event.Stage{Net: &petri.Net{Places: []petri.PlaceInfo{{ID: "first.p"}}}})
	encoder.Observe(event.Open{Node: event.Node{ID: 1, Left: p}})
	var response pb.CompareResponse
	if err := proto.Unmarshal(sent, &response); err != nil || response.GetEvents()[1].GetOpen().GetLeft()["first.p"] != 2 {
		t.Errorf("got %v, %v", &response, err)
	}
}
