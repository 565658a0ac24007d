package picture

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/netfile"
)

// compare returns all that the picture of a comparison says.
func compare(t *testing.T, first, second string, request *pb.CompareRequest) (pb.Verdict, string) {
	t.Helper()
	conn, err := service.Local()
	must(t, err)
	defer conn.Close()
	a, b := read(t, first), read(t, second)
	request.First = &pb.CompareRequest_FirstNet{FirstNet: netfile.ToMessage(a)}
	request.Second = &pb.CompareRequest_SecondNet{SecondNet: netfile.ToMessage(b)}
	stream, err := pb.NewTableauServiceClient(conn).Compare(t.Context(), request)
	must(t, err)
	for final := new(tree.Tree); ; {
		response, err := stream.Recv()
		must(t, err)
		must(t, final.Apply(response.GetEvents()...))
		if result := response.GetResult(); result != nil {
			d := Result(result, final, a, b)
			return result.GetVerdict(), transcript(d) + strings.Join(texts(t, asSVG(t, d)), " ")
		}
	}
}

func TestAComparisonIsDrawnInEachNetsOwnNames(t *testing.T) {
	example := func(name string) string {
		text, err := os.ReadFile("../../examples/" + name + ".net")
		must(t, err)
		return string(text)
	}
	order := example("order")
	for _, c := range []struct {
		second  string
		request *pb.CompareRequest
		want    []string
	}{
		{example("order-early"), &pb.CompareRequest{Weak: true},
			[]string{"[new vs new] [second does take by take; ", "✗ second cannot do"}},
		{strings.Replace(order, "open -> done", "open -> lost", 1), &pb.CompareRequest{Finish: true},
			[]string{"[done vs lost] [first does @final] [✗ second cannot do @final]"}},
		{example("order-audited"), &pb.CompareRequest{}, []string{"[paid vs settled]"}},
	} {
		_, got := compare(t, order, c.second, c.request)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("no %s in\n%s", want, got)
			}
		}
	}
}

func TestAWeakAnswerIsDrawnAsItsFirings(t *testing.T) {
	// Milner's third law: a.(b + tau.c) + a.c = a.(b + tau.c)
	net := read(t, "tr t1 : a p -> m\ntr t2 : a p -> n\ntr u : a q -> m\ntr b m ->\ntr skip : tau m -> n\ntr c n ->")
	got := transcript(draw(t, net, "p", "q", &pb.CheckRequest{Weak: true}))
	if want := "[left does a by t2 right answers a by u; skip]"; !strings.Contains(got, want) {
		t.Errorf("no %s in\n%s", want, got)
	}
}

// The picture of a yes must be its proof, or say that it is not, whichever method found it.
func TestEveryComparisonsYesIsDrawnClosed(t *testing.T) {
	r, trees, treeless := rand.New(rand.NewPCG(5, 6)), 0, 0
	for i := range 90 {
		net := func() string {
			text := "pl p0 (1)\n" // no firing adds a token, so every question is soon decided
			for i := range 4 {
				text += fmt.Sprintf("tr t%d : %s p%d -> p%d\n", i, []string{"a", "tau"}[r.IntN(2)], r.IntN(3), r.IntN(3))
			}
			return text
		}
		first, second := net(), net()
		if i%3 == 0 {
			second = first + fmt.Sprintf("tr extra : tau p%d -> p%[1]d", i%2)
		}
		verdict, got := compare(t, first, second, &pb.CompareRequest{Weak: i%4 > 0})
		switch {
		case verdict != pb.Verdict_VERDICT_EQUIVALENT:
		case strings.Contains(got, "it has no tree"):
			treeless++
		case !strings.Contains(got, "question first") || strings.Contains(got, "still open") ||
			strings.Contains(got, "✗") || strings.Contains(got, "first.") || strings.Contains(got, "second."):
			t.Fatalf("\n%s\nagainst\n%s\nis drawn as\n%s", first, second, got)
		default:
			trees++
		}
	}
	t.Log(trees, "trees, and", treeless, "proofs without")
	if trees < 20 {
		t.Errorf("only %d proofs had a tree", trees)
	}
}
