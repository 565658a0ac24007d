package picture

import (
	"encoding/json"
	"io"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/tree"
)

// document is flat, since many readers of JSON refuse deep nesting.
type document struct {
	Verdict string                  `json:"verdict"`
	Nodes   []entry                 `json:"nodes"`
	Attack  []message[*pb.Position] `json:"attack"`
}

// entry is a node and the events that have happened to it, under their names in the API.
type entry struct {
	Node     message[*pb.Node]   `json:"node"`
	Expand   message[*pb.Expand] `json:"expand,omitzero"`
	Identity bool                `json:"identity,omitzero"`
	Refute   message[*pb.Refute] `json:"refute,omitzero"`
}

type message[M proto.Message] struct{ value M }

func (m message[M]) MarshalJSON() ([]byte, error) { return protojson.Marshal(m.value) }

// WriteJSON writes the whole forest, with parents first and nothing folded, and the winning attack.
func WriteJSON(w io.Writer, result *pb.Result, final *tree.Tree) error {
	d := document{result.GetVerdict().String(), make([]entry, 0, final.Len()), []message[*pb.Position]{}}
	for root := range final.Roots() {
		for n := range root.Subtree() {
			d.Nodes = append(d.Nodes, entry{message[*pb.Node]{n.Message}, message[*pb.Expand]{n.Expansion}, n.Identity,
				message[*pb.Refute]{n.Refutation}})
		}
	}
	for _, position := range result.GetExplanation().GetAttack() {
		d.Attack = append(d.Attack, message[*pb.Position]{position})
	}
	return json.NewEncoder(w).Encode(d)
}
