package netfile_test

import (
	"bytes"
	"errors"
	"reflect"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	resbisimv1 "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile"
	"github.com/resbisim/resbisim/tableau/petri"
)

// The library has a JSON reader and writer of its own. They must agree with protobuf's, except that the
// reader may forgive a slip in the syntax, such as a comma at the end of a list.
func FuzzJSONIsProtobufs(f *testing.F) {
	f.Add(`{"name": "<n>\\ufffd\ufffd\ud83d\ude00\u2028", "places": [{"id": "p", "name": "\n"}, {"id": "q", "name": null}]}`)
	f.Add(`{"initial": {"p": "3", "q": 0}, "transitions": [{"post": {"q": 1e15}, "id": "t", "label": "a", "pre": {"p": 2.0}},
		{"id": "u", "name": "go", "pre": null}, {"id": "v"}], "pl\u0061ces": [{"id": "p"}, {"id": "q"}]}`)
	f.Add(`{"final": {"p": 2}, "places": [{"id": "p", "position": {"x": 0.1, "y": "-3e20"}}],
		"transitions": [{"id": "t", "position": {"y": 1e-30}}]}`)
	f.Add(`{"places": [{"id": "p", "position": {"x": "NaN"}}]}`)
	for _, count := range []string{"-0", "0e9", "1.5", "15e-1", "150E-1", `"1e2"`, "1e-999", "1000000000000001", "-1"} {
		f.Add(`{"places": [{"id": "p"}], "initial": {"p": ` + count + `}}`)
	}
	f.Fuzz(func(t *testing.T, text string) {
		message := new(resbisimv1.Net)
		if protojson.Unmarshal([]byte(text), message) != nil {
			return
		}
		want, fault := netfile.FromMessage(message)
		file, err := netfile.Read(t.Context(), []byte(text), netfile.Options{Decoded: true})
		if (err == nil) != (fault == nil) || err == nil && !reflect.DeepEqual(file.Net, want) {
			t.Fatalf("got %+v, %v; want %+v, %v", file, err, want, fault)
		}
		if err == nil {
			checkWriting(t, want)
		}
	})
}

func checkWriting(t *testing.T, net *petri.Net) {
	var text bytes.Buffer
	if err := netfile.Write(&text, net, netfile.JSON); err != nil {
		t.Fatal(err)
	}
	message := new(resbisimv1.Net)
	if err := protojson.Unmarshal(text.Bytes(), message); err != nil || !proto.Equal(message, netfile.ToMessage(net)) {
		t.Errorf("protobuf reads %s as %v, %v", &text, message, err)
	}
	if back, err := netfile.FromMessage(message); err != nil || !reflect.DeepEqual(back, net) {
		t.Errorf("got %+v, %v; want %+v", back, err, net)
	}
}

func TestFromMessageNamesTheField(t *testing.T) {
	places := []*resbisimv1.Place{{Id: "p"}}
	for field, message := range map[string]*resbisimv1.Net{
		"places[0].id":        {Places: []*resbisimv1.Place{nil}},
		"places[1].id":        {Places: []*resbisimv1.Place{{Id: "p"}, {Id: "p"}}},
		"transitions[1].id":   {Transitions: []*resbisimv1.Transition{{Id: "t"}, {Id: "t"}}},
		"transitions[1].pre":  {Transitions: []*resbisimv1.Transition{{Id: "t"}, {Id: "u", Pre: map[string]int64{"p": 1}}}},
		"transitions[0].post": {Places: places, Transitions: []*resbisimv1.Transition{{Id: "t", Post: map[string]int64{"p": -1}}}},
		"final":               {Final: map[string]int64{"p": 1}},
		"initial":             {Places: places, Initial: map[string]int64{"p": 1e15 + 1}},
	} {
		_, err := netfile.FromMessage(message)
		if fieldError, ok := errors.AsType[*netfile.FieldError](err); !ok || fieldError.Field != field {
			t.Errorf("got %v, want an error in %s", err, field)
		}
	}
}
