package netfile_test

import (
	"errors"
	"testing"

	resbisimv1 "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile"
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
	{name: "syntax", text: "{\"places\": [{\"id\": \"p\"},\n{\"id\"\n q}]}", want: `line 3: bad JSON at "q}]}"`},
	{name: "comment", text: "// mine\n{\"places\": [{}], \"name\": \"\"}", want: `line 1: bad JSON at "// mine"`},
	{name: "truncated", text: `{"places": [{"id": "p"}]`, want: "truncated"},
	{name: "more after it", text: `{"places": []} {}`, want: `expected the end of the file, found "{}"`},
}

func TestJSON(t *testing.T) { checkFormat(t, netfile.JSON, jsonReadings, jsonFaults) }

func TestFromMessageNamesTheField(t *testing.T) {
	places := []*resbisimv1.Place{{Id: "p"}}
	for field, message := range map[string]*resbisimv1.Net{
		"places[0].id":        {Places: []*resbisimv1.Place{nil}},
		"places[1].id":        {Places: []*resbisimv1.Place{{Id: "p"}, {Id: "p"}}},
		"transitions[1].id":   {Transitions: []*resbisimv1.Transition{{Id: "t"}, {Id: "t"}}},
		"transitions[1].pre":  {Transitions: []*resbisimv1.Transition{{Id: "t"}, {Id: "u", Pre: map[string]int64{"p": 1}}}},
		"transitions[0].post": {Places: places, Transitions: []*resbisimv1.Transition{{Id: "t", Post: map[string]int64{"p": -1}}}},
		"initial":             {Places: places, Initial: map[string]int64{"p": 1e15 + 1}},
	} {
		_, err := netfile.FromMessage(message)
		if fieldError, ok := errors.AsType[*netfile.FieldError](err); !ok || fieldError.Field != field {
			t.Errorf("got %v, want an error in %s", err, field)
		}
	}
}
