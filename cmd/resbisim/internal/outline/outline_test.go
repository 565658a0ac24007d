package outline

import (
	"strings"
	"testing"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/phrase"
	"github.com/resbisim/resbisim/tableau/petri"
)

func draw(t *testing.T, events []*pb.Event) (o *Outline, lines []string) {
	net := &petri.Net{
		Places:      []petri.PlaceInfo{{ID: "p", Name: "coin"}, {ID: "q"}},
		Transitions: []petri.TransitionInfo{{ID: "t", Name: "pay"}, {ID: "u"}},
	}
	o = New(net, func(_ console.Style, line string) { lines = append(lines, line) })
	if err := o.Draw(events); err != nil {
		t.Fatal(err)
	}
	return o, lines
}

var question = &pb.Event{Kind: &pb.Event_Open{Open: &pb.Node{Id: 1, Left: phrase.Tokens{"p": 2}, Origin: &pb.Node_Question{Question: &pb.QuestionOrigin{}}}}}

func answer(id, parent uint64, side pb.Side) *pb.Event {
	origin := &pb.Node_Attack{Attack: &pb.Attack{Side: side, Transition: "t", Answer: "u", Label: "a"}}
	return &pb.Event{Kind: &pb.Event_Answer{Answer: &pb.Node{Id: id, Parent: parent, Left: phrase.Tokens{"p": 1}, Right: phrase.Tokens{"q": 1}, Origin: origin}}}
}

func withdraw(id uint64) *pb.Event {
	return &pb.Event{Kind: &pb.Event_Withdraw{Withdraw: &pb.NodeRef{Node: id}}}
}

func TestEachLineHangsFromTheNodeAboveIt(t *testing.T) {
	_, lines := draw(t, []*pb.Event{
		question, answer(2, 1, pb.Side_SIDE_LEFT), answer(3, 1, pb.Side_SIDE_RIGHT), answer(4, 2, pb.Side_SIDE_LEFT),
		{Kind: &pb.Event_Detach{Detach: &pb.NodeRef{Node: 2}}}, withdraw(3),
	})
	want := `#1 2*coin vs 0  (the question)
  #2 coin vs q  (left does a by pay, right by u)
  #3 q vs coin  (right does a by pay, left by u)
  #2 coin vs q  (again, under #1)
    #4 coin vs q  (left does a by pay, right by u)
#2 coin vs q  (kept as a lemma)
  #3 q vs coin  (again, under #1)
    withdrawn`
	if got := strings.Join(lines, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestDeepBranchKeepsShortLines(t *testing.T) {
	const depth = 100_000
	events := []*pb.Event{question}
	for id := range uint64(depth) {
		events = append(events, answer(id+2, id+1, pb.Side_SIDE_LEFT))
	}
	o, lines := draw(t, append(events, withdraw(2)))
	if want := "[+99996]         #100001 coin vs q"; len(lines) != depth+2 || !strings.HasPrefix(lines[depth], want) {
		t.Errorf("got %d lines, the deepest %q", len(lines), lines[depth])
	}
	for _, line := range lines {
		if len(line) > 90 {
			t.Fatalf("too long: %q", line)
		}
	}
	if len(o.depths) != 0 {
		t.Errorf("%d withdrawn nodes are remembered", len(o.depths))
	}
}
