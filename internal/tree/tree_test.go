package tree_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/tree"
)

// fold applies events written one to a line in protobuf's text form.
func fold(t *testing.T, script string) (*tree.Tree, error) {
	t.Helper()
	folded := new(tree.Tree)
	for line := range strings.Lines(script) {
		event := new(pb.Event)
		if err := prototext.Unmarshal([]byte(line), event); err != nil {
			t.Fatal(err)
		}
		if err := folded.Apply(event); err != nil {
			return nil, err
		}
	}
	return folded, nil
}

func shapes(tops []*tree.Node) string {
	var all [][]tree.ID
	for _, top := range tops {
		var ids []tree.ID
		for n := range top.Subtree() {
			ids = append(ids, n.ID())
		}
		all = append(all, ids)
	}
	return fmt.Sprint(all)
}

const start = `open {id: 1 question {}}
	expand {node: 1 children {id: 2 parent: 1 attack {}} children {id: 3 parent: 1 attack {}} children {id: 4 parent: 1 attack {}}}
	expand {node: 3}
	answer {id: 5 parent: 3 attack {}}
`

func TestFolding(t *testing.T) {
	for _, c := range []struct {
		name, more, forest, support string
		nodes                       int
	}{
		{"as built", "", "[[1 2 3 5 4]]", "[[1 2 3 5 4]]", 5},
		{"the first child goes", "withdraw {node: 2}", "[[1 3 5 4]]", "[[1 3 5 4]]", 4},
		{"a branch goes", "withdraw {node: 3}", "[[1 2 4]]", "[[1 2 4]]", 3},
		{"the last child is replaced", "withdraw {node: 4}\nanswer {id: 6 parent: 1}", "[[1 2 3 5 6]]", "[[1 2 3 5 6]]", 5},
		{"a lemma outlives the question", "detach {node: 3}\nwithdraw {node: 1}", "[[3 5]]", "[]", 2},
		{"an unused lemma is no support", "detach {node: 3}", "[[1 2 4] [3 5]]", "[[1 2 4]]", 5},
		{"the question becomes a lemma", "detach {node: 1}", "[[1 2 3 5 4]]", "[]", 5},
		{
			"a rule inside an unused lemma",
			"detach {node: 1}\nopen {id: 6 question {}}\nreduce {id: 7 parent: 6 reduction {rule: 3}}",
			"[[1 2 3 5 4] [6 7]]", "[[6 7] [3 5]]", 7,
		},
		{
			"a rule inside a lemma that is needed later",
			"detach {node: 1}\nopen {id: 6 question {}}\nreduce {id: 7 parent: 6 reduction {rule: 3}}\nreduce {id: 8 parent: 5 reduction {rule: 1}}",
			"[[1 2 3 5 8 4] [6 7]]", "[[6 7] [1 2 3 5 8 4]]", 8,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			folded, err := fold(t, start+c.more)
			if err != nil {
				t.Fatal(err)
			}
			forest, support := shapes(slices.Collect(folded.Roots())), shapes(folded.Support())
			if forest != c.forest || support != c.support || folded.Len() != c.nodes {
				t.Errorf("got %s, support %s, %d nodes; want %s, %s, %d", forest, support, folded.Len(), c.forest, c.support, c.nodes)
			}
		})
	}
}

func TestEventsThatFormNoTree(t *testing.T) {
	for more, want := range map[string]string{
		"answer {id: 6 parent: 9}":               "no node 9",
		"answer {id: 6 parent: 6}":               "no node 6",
		"answer {id: 5 parent: 1}":               "node 5 is added twice",
		"withdraw {node: 3}\nidentity {node: 5}": "no node 5",
	} {
		if _, err := fold(t, start+more); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", more, err, want)
		}
	}
}

func TestSidesStayWhereTheyBegan(t *testing.T) {
	const left, right = `{key: "L" value: 1}`, `{key: "R" value: 1}`
	folded, err := fold(t, `open {id: 1 left `+left+` right `+right+` question {}}
		answer {id: 2 parent: 1 left `+right+` right `+left+` attack {side: SIDE_RIGHT}}
		reduce {id: 3 parent: 2 left `+right+` right `+left+` reduction {side: SIDE_RIGHT}}
		answer {id: 4 parent: 3 left `+left+` right `+right+` attack {side: SIDE_RIGHT}}`)
	if err != nil {
		t.Fatal(err)
	}
	for n := range folded.Support()[0].Subtree() {
		if l, r := n.Pair(); l["L"] != 1 || r["R"] != 1 {
			t.Errorf("node %d is %v and %v", n.ID(), l, r)
		}
	}
	if side := folded.Node(3).Side(pb.Side_SIDE_RIGHT); side != pb.Side_SIDE_LEFT {
		t.Errorf("the last attack comes from %v", side)
	}
}

func TestThePapersPairsAreShownAsItHoldsThem(t *testing.T) {
	const left, right = `{key: "L" value: 1}`, `{key: "R" value: 1}`
	folded, err := fold(t, `open {id: 1 left `+left+` right `+right+` question {}}
		expand {node: 1 children {id: 2 parent: 1 left `+right+` right `+left+` attack {side: SIDE_RIGHT}}}
		answer {id: 3 parent: 1 left `+right+` right `+left+` attack {side: SIDE_RIGHT}}`)
	if err != nil {
		t.Fatal(err)
	}
	for n := range folded.Node(1).Children() {
		if l, r := n.Pair(); l["R"] != 1 || r["L"] != 1 || !n.Crossed() {
			t.Errorf("node %d is %v and %v", n.ID(), l, r)
		}
	}
}
