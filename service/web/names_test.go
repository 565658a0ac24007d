package web_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/resbisim/resbisim/internal/wording"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// writeSides prints each pair on standard input as the page would, in one net and across two.
const writeSides = `
import { readFileSync } from "node:fs";
import { Names } from "./page/names.js";
const { nets, pairs } = JSON.parse(readFileSync(0, "utf8"));
const [names, others] = nets.map((net) => new Names(net));
for (const pair of pairs) {
  for (const { left, right, shared } of [names.pair(...pair), names.pair(...pair, others)]) {
    console.log(left, "|", right, "|", shared);
  }
}
`

func TestThePageShortensResourcesAsGoDoes(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs Node.js")
	}
	net := new(petri.Net)
	for i, name := range []string{"", "a b", "twice", "twice", "p0", strings.Repeat("𝑥", 70),
		"x_53c739bc-a1b1-4bc9-a6a7-1b2c3d4e5f60", "", "", ""} {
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
	second := &petri.Net{Places: slices.Clone(net.Places)}
	second.Places[0].Name, second.Places[1].Name = "a b", "other"
	others := wording.NewResources(second, petri.NewNames(second))
	var pairs [][2]map[string]string
	var want []string
	for i := range 500 {
		left, leftTokens := resource(i % 11)
		right, rightTokens := resource(i % 11)
		pairs = append(pairs, [2]map[string]string{leftTokens, rightTokens})
		for _, p := range []wording.Pair{resources.Pair(left, right), resources.Against(others, left, right)} {
			want = append(want, p.Left+" | "+p.Right+" | "+p.Shared)
		}
	}

	message, err := protojson.Marshal(netfile.ToMessage(net))
	must(t, err)
	secondMessage, err := protojson.Marshal(netfile.ToMessage(second))
	must(t, err)
	input, err := json.Marshal(map[string]any{"nets": []json.RawMessage{message, secondMessage}, "pairs": pairs})
	must(t, err)
	node := exec.CommandContext(t.Context(), "node", "--input-type=module", "--eval", writeSides)
	node.Stdin, node.Stderr = bytes.NewReader(input), t.Output()
	output, err := node.Output()
	must(t, err)
	got := strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
	if len(got) != len(want) {
		t.Fatalf("got %d lines for %d pairs", len(got), len(want))
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("%v: the page has %q, and Go %q", pairs[i/2], got[i], want[i])
		}
	}
}
