package netjson

import (
	"encoding/json"
	"io"
	"strconv"

	"github.com/resbisim/resbisim/tableau/petri"
)

// counts maps place ids to counts, which protobuf writes as strings.
type counts map[string]string

type document struct {
	Name        string `json:"name,omitempty"`
	Places      []node `json:"places,omitempty"`
	Transitions []node `json:"transitions,omitempty"`
	Initial     counts `json:"initial,omitempty"`
	Final       counts `json:"final,omitempty"`
}

// node is a place or a transition.
type node struct {
	ID       string      `json:"id"`
	Name     string      `json:"name,omitempty"`
	Label    petri.Label `json:"label,omitempty"`
	Pre      counts      `json:"pre,omitempty"`
	Post     counts      `json:"post,omitempty"`
	Position point       `json:"position,omitzero"`
}

type point struct {
	X float32 `json:"x,omitempty"`
	Y float32 `json:"y,omitempty"`
}

// Write writes a valid net.
func Write(w io.Writer, net *petri.Net) error {
	byID := func(m petri.Multiset) counts {
		c := make(counts, len(m))
		for _, term := range m {
			c[net.Places[term.Place].ID] = strconv.FormatInt(int64(term.Count), 10)
		}
		return c
	}
	d := document{Name: net.Name, Initial: byID(net.Initial), Final: byID(net.Final)}
	for _, p := range net.Places {
		d.Places = append(d.Places, node{ID: p.ID, Name: p.Name, Position: point(p.Position)})
	}
	for _, t := range net.Transitions {
		d.Transitions = append(d.Transitions, node{t.ID, t.Name, t.Label, byID(t.Pre), byID(t.Post), point(t.Position)})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d)
}
