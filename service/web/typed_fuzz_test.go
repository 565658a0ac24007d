package web

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// Whatever is accepted is a request that can be sent, and that reads the same from its standard form.
func FuzzTypedRequests(f *testing.F) {
	f.Add(`{"left": "p", "right": 0, "relation": "bisimilarity", "hide": ["a"], "relabel": "b=c", "timeout": 1}`)
	f.Add(`{"file": {"text": "pl p"}, "weak": "yes", "events": "none", "depth": "1e3", "budget": {"nodes": 1}}`)
	f.Add(`{"first_file": "a.net", "finish": 1, "hide": {}}`)
	f.Fuzz(func(t *testing.T, body string) {
		for _, request := range []proto.Message{new(pb.CheckRequest), new(pb.CompareRequest), new(pb.VerifyRequest)} {
			if new(typedJSON).NewDecoder(strings.NewReader(body)).Decode(request) != nil {
				continue
			}
			standard, err := protojson.Marshal(request)
			again := request.ProtoReflect().New().Interface()
			if err != nil || protojson.Unmarshal(standard, again) != nil || !proto.Equal(request, again) {
				t.Errorf("%s gives %v, %v", body, request, err)
			}
		}
	})
}
