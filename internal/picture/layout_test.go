package picture

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/petri"
)

func clinic(t *testing.T) *petri.Net {
	t.Helper()
	text, err := os.ReadFile("../../examples/clinic.net")
	must(t, err)
	return read(t, string(text))
}

// legible lays a diagram out, and fails if something is cut off, or a box covers another or an arrow.
func legible(t *testing.T, d *Diagram, frame Size) *layout {
	t.Helper()
	l, err := d.layOut(frame)
	must(t, err)
	whole := area{point{l.Width / 2, l.Height / 2}, l.grown(1)}
	for i, b := range d.boxes {
		for j, other := range d.boxes[:i] {
			if (area{l.centres[i], b.outline()}).overlaps(area{l.centres[j], other.outline()}) {
				t.Errorf("%v %s covers %v %s", b.lines, b.name, other.lines, other.name)
			}
		}
	}
	for i, a := range d.arrows {
		for _, p := range l.routes[i].points {
			if !whole.overlaps(area{centre: p}) {
				t.Errorf("arrow %d leaves the picture at %v", i, p)
			}
		}
		for j, b := range d.boxes {
			if b != a.from && b != a.to && (area{l.centres[j], b.outline()}).crossings(l.routes[i].points) > 0 {
				t.Errorf("arrow %d passes under %v %s", i, b.lines, b.name)
			}
		}
	}
	return l
}

func TestNet(t *testing.T) {
	net := read(t, "pl p (1)\npl q (1000)\ntr t : a p q*3 -> p q\ntr skip : tau q -> end")
	net.Final = petri.Multiset{{Place: 2, Count: 1}}
	d := Net(net)
	want := "[●] [] [a]\n[1000] [3] [a]\n[a] [] [1000]\n[1000] [] []\n[] [] []\n"
	if got := transcript(d); got != want || !d.arrows[0].bothWays || d.arrows[1].bothWays {
		t.Errorf("got\n%swant\n%swith only the first both ways", got, want)
	}
	if end, skip := d.boxes[2], d.boxes[4]; end.shape != ring || skip.shape != block || skip.name != "skip" {
		t.Errorf("the final place is %+v, and the silent transition %+v", end, skip)
	}
	asSVG(t, d)
	asSVG(t, Net(new(petri.Net)))
	throughGraphviz(t, d)
}

func TestANetTurnsToFitItsFrame(t *testing.T) {
	for _, frame := range []Size{screen, {1300, 500}, {750, 900}} {
		if l := legible(t, Net(clinic(t)), frame); l.scaleIn(frame) < 1 {
			t.Errorf("the clinic takes %v in a frame of %v", l.Size, frame)
		}
	}
}

func TestRandomNetsAreLegible(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		net := read(t, randomNet(r, 2+i%9, 1+i%13, 3))
		net.Initial = petri.Multiset{{Place: petri.Place(i % 2), Count: 1}}
		legible(t, Net(net), []Size{{5000, 100}, {100, 5000}}[i%2])
	}
}

func TestPositionsInTheFile(t *testing.T) {
	// In a row, so the arc from u to p has to go round t and q.
	given := func(xs ...float32) *layout {
		net := read(t, "tr t : a p -> q\ntr u : b q -> p")
		at := func(x float32) petri.Point { return petri.Point{X: x, Y: x / 1000} }
		net.Places[0].Position, net.Transitions[0].Position = at(xs[0]), at(xs[1])
		net.Places[1].Position, net.Transitions[1].Position = at(xs[2]), at(xs[3])
		return legible(t, Net(net), screen)
	}
	for _, unit := range []float32{1e-20, 1, 100, 1e30} {
		l := given(4*unit, 3*unit, 2*unit, 0)
		p, q, u := l.centres[0].X, l.centres[1].X, l.centres[3].X
		if p < q || math.Abs((p-q)-(q-u)) > 1 || l.Width > 400 {
			t.Errorf("in units of %v, the nodes are at %v", unit, l.centres)
		}
	}
	for _, useless := range [][]float32{{5, 5, 5, 5}, {4, 3, 0, 0}, {3e9, 3, 2, 1}} {
		if l := given(useless...); l.centres[0].X > l.centres[1].X {
			t.Errorf("the positions %v were used", useless)
		}
	}
}

func TestALongAttackFitsTheScreen(t *testing.T) {
	var text strings.Builder
	for i := range 8 {
		fmt.Fprintf(&text, "tr t%d : step%[1]d before_stage_%[1]d -> before_stage_%d\n", i, i+1)
		fmt.Fprintf(&text, "tr u%d : step%[1]d after_stage_%[1]d -> after_stage_%d\n", i, i+1)
	}
	net := read(t, text.String()+"tr last : stop before_stage_8 ->")
	for _, d := range []*Diagram{
		draw(t, net, "before_stage_0", "after_stage_0", &pb.CheckRequest{}),
		draw(t, clinic(t), "@initial + senior", "@initial + junior", &pb.CheckRequest{}),
		draw(t, read(t, rings(6)), "p0", "q0",
			&pb.CheckRequest{Strategy: pb.Strategy_STRATEGY_PAPER, Budget: &pb.Budget{Nodes: 500}}),
	} {
		if l := legible(t, d, screen); l.Width > screen.Width || len(d.boxes) < 2 {
			t.Errorf("%d boxes take %v:\n%s", len(d.boxes), l.Size, transcript(d))
		}
	}
}
