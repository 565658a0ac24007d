package netfile_test

import (
	"testing"

	"github.com/resbisim/resbisim/tableau/netfile"
)

var jsonReadings = []reading{
	{name: "any order", want: "p/start=3 q | t:a 2*p -> q | u/go:go -> | v:v ->", text: `{"initial": {"p": "3", "q": 0},
		"transitions": [{"id": "t", "label": "a", "pre": {"p": 2}, "post": {"q": 1}}, {"id": "u", "name": "go"}, {"id": "v"}],
		"places": [{"id": "p", "name": "start"}, {"id": "q"}]}`},
	{name: "nulls", text: `{"name": null, "places": [{"id": "p"}], "transitions": null, "initial": null}`, want: "p"},
}

var jsonFaults = []fault{
	{name: "unknown field", text: "{\n\"arcs\": []}", want: `line 2: unknown field "arcs"`},
	{name: "unknown field in a node", text: "{\"places\": [\n{\"id\": \"p\",\n\"capacity\": 1}]}", want: `line 3: unknown field "capacity"`},
	{name: "repeated field", text: `{"places": [], "places": []}`, want: `"places" is repeated`},
	{name: "repeated key", text: `{"places": [{"id": "p"}], "initial": {"p": 1, "p": 2}}`, want: `duplicate map key "p"`},
	{name: "dangling", text: "{\"transitions\": [\n{\"id\": \"t\", \"pre\": {\"p\": 1}}]}", want: `line 2: transitions[0].pre: no place has the id "p"`},
	{name: "negative", text: `{"places": [{"id": "p"}], "initial": {"p": -1}}`, want: `initial: the count -1 on place "p"`},
	{name: "fraction", text: `{"places": [{"id": "p"}], "initial": {"p": 1.5}}`, want: "1.5"},
	{name: "not a list", text: `{"places": 3}`, want: "expected a list of places"},
	{name: "syntax", text: "{\"places\": [{\"id\": \"p\"},\n{\"id\"\n q}]}", want: `line 3: expected ":", found "q}]}"`},
	{name: "comment", text: "// mine\n{\"places\": [{}], \"name\": \"\"}", want: `line 1: expected a net, found "// mine"`},
	{name: "half a surrogate pair", text: `{"places": [{"id": "\ud800"}]}`, want: "expected a JSON string"},
	{name: "almost whole", text: `{"places": [{"id": "p"}], "initial": {"p": 1.00000000000000000001}}`, want: "not a whole number"},
	{name: "truncated in a string", text: `{"places": [{"id": "p`, want: "truncated"},
	{name: "truncated", text: `{"places": [{"id": "p"}]`, want: "truncated"},
	{name: "more after it", text: `{"places": []} {}`, want: `expected the end of the file, found "{}"`},
}

func TestJSON(t *testing.T) { checkFormat(t, netfile.JSON, jsonReadings, jsonFaults) }
