package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/resbisim/resbisim/internal/words"
)

// typedJSON is protobuf's JSON, but a request may also have what a person types, such as "left": "ten".
// It refuses an unknown field, since a misspelt one would change the question.
type typedJSON struct{ runtime.JSONPb }

func (j *typedJSON) NewDecoder(body io.Reader) runtime.Decoder {
	return runtime.DecoderFunc(func(into any) error {
		var document json.RawMessage
		if err := json.NewDecoder(body).Decode(&document); err != nil {
			return err
		}
		request, isMessage := into.(proto.Message)
		if !isMessage {
			return j.Unmarshal(document, into)
		}
		err := j.UnmarshalOptions.Unmarshal(document, request)
		if err == nil || !bytes.HasPrefix(document, []byte("{")) {
			return err
		}
		proto.Reset(request)
		return words.EachMember(document, strings.Clone, func(m words.Member) error { return setTyped(request, m) })
	})
}

// rightForms shows the messages that have no short form.
var rightForms = map[protoreflect.Name]string{
	"NetFile": `{"text": "tr t : a p -> q"}, since the server opens no file by its name`,
	"Net":     `{"places": [...], "transitions": [...]}; for a file's content, write "file": {"text": "..."}`,
	"Budget":  `{"time": "10s"}`,
}

// maxTypedRuleBytes bounds a list of rules as texts, which takes far more memory than its commas suggest.
// The service would refuse patterns of half this size.
const maxTypedRuleBytes = 256 << 10

func setTyped(request proto.Message, m words.Member) error {
	err := words.SetField(request, m.Name, m.Value)
	isSetting := words.HasSetting(request, m.Name)
	switch {
	case err == nil:
		return nil
	case isSetting && !m.Structured():
		return words.Set(request, m.Name, m.Text())
	case isSetting && (m.Name == "relabel" || m.Name == "hide") && len(m.Value) <= maxTypedRuleBytes:
		var rules []string
		if json.Unmarshal(m.Value, &rules) != nil {
			return err
		}
		for _, rule := range rules {
			if err := words.Set(request, m.Name, rule); err != nil {
				return err
			}
		}
		return nil
	}
	fields := request.ProtoReflect().Descriptor().Fields()
	if file := fields.ByTextName(m.Name + "_file"); file != nil && file.Message() != nil { // as a batch has "first"
		return fmt.Errorf("%s: expected %q: %s", m.Name, file.Name(), rightForms["NetFile"])
	}
	field := cmp.Or(fields.ByJSONName(m.Name), fields.ByTextName(m.Name))
	if field != nil && field.Message() != nil && !m.Structured() && rightForms[field.Message().Name()] != "" {
		return fmt.Errorf("%s: expected an object such as %s", m.Name, rightForms[field.Message().Name()])
	}
	return err
}
