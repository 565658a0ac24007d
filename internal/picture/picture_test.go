package picture

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/tree"
	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

const cells = "tr t1 : divide cell -> cell*2\ntr t2 : die cell ->\ntr u1 : divide clone -> clone*2\ntr u2 : die clone ->"

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, text string) *petri.Net {
	t.Helper()
	file, err := netfile.Read(t.Context(), []byte(text), netfile.Options{})
	must(t, err)
	return file.Net
}

func search(t *testing.T, net *petri.Net, left, right string, request *pb.CheckRequest) (*pb.Result, *tree.Tree) {
	t.Helper()
	conn, err := service.Local()
	must(t, err)
	defer conn.Close()
	request.Source, request.Left, request.Right = &pb.CheckRequest_Net{Net: netfile.ToMessage(net)}, &pb.Resource{Text: left}, &pb.Resource{Text: right}
	stream, err := pb.NewTableauServiceClient(conn).Check(t.Context(), request)
	must(t, err)
	for final := new(tree.Tree); ; {
		response, err := stream.Recv()
		must(t, err)
		must(t, final.Apply(response.GetEvents()...))
		if result := response.GetResult(); result != nil {
			return result, final
		}
	}
}

func draw(t *testing.T, net *petri.Net, left, right string, request *pb.CheckRequest) *Diagram {
	t.Helper()
	result, final := search(t, net, left, right, request)
	return Result(result, final, net)
}

// transcript has a line for each arrow.
func transcript(d *Diagram) string {
	var out strings.Builder
	for _, a := range d.arrows {
		fmt.Fprintln(&out, a.from.lines, a.lines, a.to.lines)
	}
	return out.String()
}

// texts parses SVG, and returns what its text elements say.
func texts(t *testing.T, svg []byte) (lines []string) {
	t.Helper()
	inText := false
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return lines
		}
		must(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "script", "img":
				t.Errorf("a name became the element %s", token.Name.Local)
			case "text":
				inText, lines = true, append(lines, "")
			}
		case xml.EndElement:
			inText = inText && token.Name.Local != "text"
		case xml.CharData:
			if inText {
				lines[len(lines)-1] += string(token)
			}
		}
	}
}

func asSVG(t *testing.T, d *Diagram) []byte {
	t.Helper()
	var svg bytes.Buffer
	must(t, d.WriteSVG(&svg))
	if bytes.Contains(svg.Bytes(), []byte("NaN")) || bytes.Contains(svg.Bytes(), []byte("%!")) {
		t.Fatalf("a number is broken in\n%s", &svg)
	}
	return svg.Bytes()
}

func throughGraphviz(t *testing.T, d *Diagram) []byte {
	t.Helper()
	if _, err := exec.LookPath("dot"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("Graphviz is not installed")
	}
	var source bytes.Buffer
	must(t, d.WriteDOT(&source))
	dot := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	dot.Stdin = &source
	svg, err := dot.Output()
	must(t, err)
	return svg
}

func TestTableauKeepsSidesAndLinksRules(t *testing.T) {
	net := read(t, cells)
	for _, c := range []struct{ left, right, want string }{
		{"cell", "clone", "[right does divide by u1 left answers divide by t1] [2*cell vs 2*clone]"},
		{"cell", "clone", "[2*cell vs 2*clone] [REDUCE left by lemma 1, 2 times cell → clone] [2*clone = 2*clone ✓ equal sides]"},
		{"clone", "cell", "[2*clone vs 2*cell] [REDUCE right by lemma 1, 2 times cell → clone] [2*clone = 2*clone ✓ equal sides]"},
	} {
		d := draw(t, net, c.left, c.right, &pb.CheckRequest{})
		if got := transcript(d); !strings.Contains(got, c.want) {
			t.Errorf("no %s in\n%s", c.want, got)
		}
		if svg := asSVG(t, d); !bytes.Contains(svg, []byte(`<a href="#n0">`)) || !bytes.Contains(svg, []byte(`id="n0"`)) {
			t.Errorf("no link to the lemma in\n%s", svg)
		}
	}
}

func TestAttack(t *testing.T) {
	text, err := os.ReadFile("../../examples/similar-only.pnml")
	must(t, err)
	got := transcript(draw(t, read(t, string(text)), "Y1", "X1", &pb.CheckRequest{Relabel: []*pb.RelabelRule{{Pattern: "b", Label: "c"}}}))
	for _, want := range []string{
		"[Y1 vs X1] [right does a by t4 left answers a by u1] [0 vs X3]",
		"[0 vs X3] [add Z to both right does c by t5] [✗ left cannot do c]",
		"[Y2 vs X3] [left does c by u3] [✗ right cannot do c]",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{`<img src=x onerror="f('&amp;')">`, `</text><script>`, `a\N\"]; x -> y \`, "bell\a\n\uFFFE", "%d 日本語"}
	for format, render := range map[string]func(*testing.T, *Diagram) []byte{"SVG": asSVG, "DOT": throughGraphviz} {
		t.Run(format, func(t *testing.T) {
			for _, name := range names {
				net := read(t, cells)
				net.Name, net.Places[0].Name, net.Transitions[0].Label, net.Transitions[2].Label = name, name, petri.Label(name), petri.Label(name)
				// Long names wrap at their spaces.
				if got := strings.Join(texts(t, render(t, Net(net))), " "); strings.Count(got, printable(name)) != 4 {
					t.Errorf("%q is not the title, a place and two labels in %q", name, got)
				}
				for _, right := range []string{"clone", "0"} {
					got := texts(t, render(t, draw(t, net, "cell", right, &pb.CheckRequest{})))
					if !slices.ContainsFunc(got, func(s string) bool { return strings.HasPrefix(s, strconv.Quote(name)) }) {
						t.Errorf("no %q in %q", name, got)
					}
				}
			}
		})
	}
}

// rings has places that pass a token round, and a twin of each.
func rings(places int) string {
	var net strings.Builder
	for i := range places {
		fmt.Fprintf(&net, "tr t%d : a%[1]d p%[1]d -> p%d\ntr u%[1]d : a%[1]d q%[1]d -> q%d\n", i, (i+1)%places)
	}
	return net.String()
}

func TestFoldingCountsWhatItHides(t *testing.T) {
	net := read(t, rings(30))
	result, final := search(t, net, "p0", "q0", &pb.CheckRequest{Strategy: pb.Strategy_STRATEGY_PAPER, Budget: &pb.Budget{Nodes: 5000}})
	d := Result(result, final, net)
	shown, hidden := 0, 0
	for _, b := range d.boxes {
		if n, err := strconv.Atoi(strings.ReplaceAll(strings.Fields(b.lines[0].String())[0], ",", "")); b.tone == quiet && err == nil {
			hidden += n
		} else {
			shown++
		}
	}
	note := fmt.Sprintf("Folded: %s of %s nodes are hidden.", wording.Number(hidden), wording.Number(final.Len()))
	if shown > maxNodes || shown+hidden != final.Len() || !slices.Contains(texts(t, asSVG(t, d)), note) {
		t.Errorf("%d shown and %d hidden of %d, with the caption %v", shown, hidden, final.Len(), d.caption)
	}

	var data bytes.Buffer
	var whole struct {
		Nodes []struct{ Node struct{ ID string } }
	}
	must(t, WriteJSON(&data, result, final))
	must(t, json.Unmarshal(data.Bytes(), &whole))
	if len(whole.Nodes) != final.Len() || whole.Nodes[0].Node.ID != "1" {
		t.Errorf("the JSON has %d of %d nodes", len(whole.Nodes), final.Len())
	}
}

func TestHugeNetIsRefusedAsSVGOnly(t *testing.T) {
	var wide strings.Builder // it has few nodes, but all of its arcs cross in one column
	for i := range 300 {
		fmt.Fprintf(&wide, "tr t%d : a p%[1]d q%d r%d s%d ->\n", i, i*7%101, i*11%103, i*13%107)
	}
	for _, text := range []string{rings(20_000), wide.String()} {
		d := Net(read(t, text))
		if err := d.WriteSVG(io.Discard); !errors.Is(err, ErrTooLarge) {
			t.Errorf("got %v", err)
		}
		must(t, d.WriteDOT(io.Discard))
	}
	huge := read(t, rings(20_000))
	allocations := testing.AllocsPerRun(1, func() {
		if _, err := DrawNet(huge, screen); !errors.Is(err, ErrTooLarge) {
			t.Errorf("got %v", err)
		}
	})
	if allocations > 100 {
		t.Errorf("the page's refusal took %v allocations", allocations)
	}
}

func randomNet(r *rand.Rand, places, transitions, labels int) string {
	var net strings.Builder
	for p := range places {
		fmt.Fprintf(&net, "pl p%d\n", p)
	}
	for i := range transitions {
		fmt.Fprintf(&net, "tr t%d : a%d p%d ->", i, r.IntN(labels), r.IntN(places))
		for range r.IntN(3) {
			fmt.Fprintf(&net, " p%d", r.IntN(places))
		}
		net.WriteString("\n")
	}
	return net.String()
}

// The picture of a yes must look like a proof: nothing open, nothing failed, and every lemma in sight.
func TestEveryYesIsDrawnClosed(t *testing.T) {
	r, reductions := rand.New(rand.NewPCG(1, 2)), 0
	for i := range 240 {
		text := randomNet(r, 4, 6, 1)
		request := &pb.CheckRequest{Relation: pb.Relation(1 + i%3), Budget: &pb.Budget{Nodes: 2000}}
		if i%2 == 0 && request.Relation != pb.Relation_RELATION_RESOURCE_SIMILARITY {
			request.Depth = new(int64(i % 5))
		}
		net := read(t, text)
		result, final := search(t, net, "p0", "p1 + p2", request)
		d := Result(result, final, net)
		asSVG(t, d)
		if result.GetVerdict() != pb.Verdict_VERDICT_EQUIVALENT {
			continue
		}
		got := transcript(d)
		for _, b := range d.boxes {
			got += fmt.Sprintln(b.lines)
		}
		folded := strings.Contains(fmt.Sprint(d.caption), "Folded")
		if reductions += strings.Count(got, "REDUCE"); len(d.boxes) == 0 || strings.Contains(got, "still open") || strings.Contains(got, "✗") || !folded && strings.Contains(got, "hidden") {
			t.Fatalf("%v to depth %v in\n%s\nis drawn as\n%s", request.Relation, request.GetDepth(), text, got)
		}
	}
	if reductions < 100 {
		t.Errorf("the nets gave only %d reductions", reductions)
	}
}

// BenchmarkLayout takes random nets, whose tangles are the worst case, up to about the largest allowed.
func BenchmarkLayout(b *testing.B) {
	for _, size := range []int{25, 100, 150} {
		d := Net(read(b, randomNet(rand.New(rand.NewPCG(1, 2)), size/2, size, 5)))
		b.Run(fmt.Sprintf("nodes=%d/effort=%d", len(d.boxes), d.effort(d.rank())), func(b *testing.B) {
			for b.Loop() {
				must(b, d.WriteSVG(io.Discard))
			}
		})
	}
}

func TestAYesByTwinsSaysThatItHasNoTree(t *testing.T) {
	d := draw(t, read(t, rings(2100)), "p0", "q0", &pb.CheckRequest{OmitCertificate: true})
	got := strings.Join(texts(t, asSVG(t, d)), " ")
	if !strings.Contains(got, "by refining a partition of the places, so it has no tree") || len(d.boxes) > 0 {
		t.Errorf("it is drawn as %.500s", got)
	}
}
