package web_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// writeSides prints the left side of each pair on standard input, as the page would.
const writeSides = `
import { readFileSync } from "node:fs";
import { Names } from "./page/names.js";
const { net, pairs } = JSON.parse(readFileSync(0, "utf8"));
const names = new Names(net);
for (const [left, right] of pairs) console.log(names.beside(left, right));
`

func TestThePageShortensResourcesAsGoDoes(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs Node.js")
	}
	net := new(petri.Net)
	for i, name := range []string{"", "a b", "twice", "twice", "p0", strings.Repeat("𝑥", 70), "", "", "", ""} {
		net.Places = append(net.Places, petri.PlaceInfo{ID: fmt.Sprint("p", i), Name: name})
	}
	net.Initial = petri.Multiset{{Place: 0, Count: 1}, {Place: 1, Count: 1}, {Place: 2, Count: 2}, {Place: 3, Count: 1}}
	random := rand.New(rand.NewPCG(1, 1))
	resource := func(places int) (m petri.Multiset, tokens map[string]string) {
		tokens = map[string]string{}
		for p := range places {
			if count := []petri.Count{0, 1, 2, 2, petri.MaxCount}[random.IntN(5)]; count > 0 {
				m = append(m, petri.Term{Place: petri.Place(p), Count: count})
				tokens[net.Places[p].ID] = fmt.Sprint(count)
			}
		}
		return m, tokens
	}
	resources := wording.NewResources(net, petri.NewNames(net))
	var pairs [][2]map[string]string
	var want []string
	for i := range 500 {
		left, leftTokens := resource(i % 11)
		right, rightTokens := resource(i % 11)
		pairs = append(pairs, [2]map[string]string{leftTokens, rightTokens})
		want = append(want, resources.Side(left, right))
	}

	message, err := protojson.Marshal(netfile.ToMessage(net))
	must(t, err)
	input, err := json.Marshal(map[string]any{"net": json.RawMessage(message), "pairs": pairs})
	must(t, err)
	node := exec.CommandContext(t.Context(), "node", "--input-type=module", "--eval", writeSides)
	node.Stdin, node.Stderr = bytes.NewReader(input), t.Output()
	output, err := node.Output()
	must(t, err)
	got := strings.Split(strings.TrimSpace(string(output)), "\n")
	if len(got) != len(want) {
		t.Fatalf("got %d lines for %d pairs", len(got), len(want))
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("%v: the page has %q, and Go %q", pairs[i], got[i], want[i])
		}
	}
}
