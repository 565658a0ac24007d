package netfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	resbisimv1 "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// jsonReader hands protojson one node at a time. Given the whole text, protojson could not be
// stopped, held to the limits, or asked on which line a node is.
type jsonReader struct {
	*draft.Draft
	decoder *json.Decoder
}

// piece is one JSON value, and where it starts.
type piece struct {
	at   int
	text string
}

func readJSON(d *draft.Draft) {
	r := jsonReader{d, json.NewDecoder(strings.NewReader(d.Text))}
	fields := r.fields()
	c := newConverter(0, 0)
	for _, p := range fields["name"] {
		d.Name = r.field("name", p).GetName()
	}
	for _, p := range fields["places"] {
		if message := new(resbisimv1.Place); r.unmarshal(p, message) {
			place, err := c.place(message)
			r.check(p.at, err)
			d.AddPlace(p.at, place)
		}
	}
	for _, p := range fields["transitions"] {
		if message := new(resbisimv1.Transition); r.unmarshal(p, message) {
			info, err := c.transition(message)
			r.check(p.at, err)
			t := d.AddTransition(p.at, info)
			r.addArcs(p.at, t, draft.Consume, info.Pre)
			r.addArcs(p.at, t, draft.Produce, info.Post)
		}
	}
	for _, p := range fields["initial"] {
		initial, err := c.multiset(r.field("initial", p).GetInitial())
		if err != nil {
			r.check(p.at, &FieldError{"initial", err})
		}
		for _, term := range initial {
			d.AddTokens(p.at, term.Place, term.Count)
		}
	}
}

func (r jsonReader) addArcs(at int, t petri.Transition, role draft.Role, m petri.Multiset) {
	for _, term := range m {
		r.AddArc(draft.Arc{At: at, Weight: term.Count, Place: term.Place, Transition: t, Role: role})
	}
}

// fields splits the outer object. A list gives a piece for each item.
func (r jsonReader) fields() map[string][]piece {
	fields := map[string][]piece{}
	r.token()
	for r.OK() && r.decoder.More() {
		at := r.position()
		key, _ := r.token().(string)
		if _, repeated := fields[key]; repeated {
			r.Fail(at, "the field %q is repeated", key)
		}
		switch key {
		case "name", "initial":
			fields[key] = []piece{r.value()}
		case "places":
			fields[key] = r.list(key, r.MaxPlaces)
		case "transitions":
			fields[key] = r.list(key, r.MaxTransitions)
		default:
			r.Fail(at, "unknown field %s: a net has name, places, transitions and initial", draft.Quote(key))
		}
	}
	r.token()
	if at, _ := draft.SkipBlank(r.Text, int(r.decoder.InputOffset())); at < len(r.Text) {
		r.Expected(at, "the end of the file")
	}
	return fields
}

func (r jsonReader) list(key string, limit int) (items []piece) {
	at := r.position()
	if token := r.token(); token == nil {
		return nil
	} else if token != json.Delim('[') {
		r.Expected(at, "a list of "+key)
	}
	for r.OK() && r.decoder.More() {
		if len(items) == limit {
			r.Fail(r.position(), "the net is %w of %d %s", ErrLimit, limit, key)
		}
		items = draft.Append(items, r.value())
	}
	r.token()
	return items
}

// position returns where the next token starts.
func (r jsonReader) position() int {
	return len(r.Text) - len(strings.TrimLeft(r.Text[r.decoder.InputOffset():], " \t\n,:"))
}

func (r jsonReader) token() json.Token {
	token, err := r.decoder.Token()
	r.checkSyntax(err)
	return token
}

func (r jsonReader) value() piece {
	at := r.position()
	var raw json.RawMessage
	r.checkSyntax(r.decoder.Decode(&raw))
	return piece{at, r.Text[at : at+len(raw)]}
}

func (r jsonReader) checkSyntax(err error) {
	switch {
	case err == nil || !r.OK():
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.Expected(len(r.Text), "more JSON")
	default:
		// The decoder's offsets leave out the tokens that it has handed over, so scan afresh.
		at := r.position()
		if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(r.Text), new(struct{}))); ok {
			at, err = max(0, int(syntax.Offset)-1), syntax
		}
		if strings.HasSuffix(err.Error(), "exceeded max depth") {
			err = fmt.Errorf("the nesting is %w", ErrLimit)
		}
		r.Fail(at, "bad JSON at %s: %w", draft.Excerpt(r.Text, at), err)
	}
}

// field reads a field of the Net on its own.
func (r jsonReader) field(key string, p piece) *resbisimv1.Net {
	message := new(resbisimv1.Net)
	r.unmarshal(piece{p.at, `{"` + key + `":` + p.text + "}"}, message)
	return message
}

func (r jsonReader) unmarshal(p piece, message proto.Message) bool {
	if !r.OK() {
		return false
	}
	err := protojson.Unmarshal([]byte(p.text), message)
	if err == nil {
		return true
	}
	// The error counts lines from the start of the piece: "proto: (line 2:5): cause".
	at, cause, line := p.at, err.Error(), 1
	if _, after, ok := strings.Cut(cause, "(line "); ok {
		if _, err := fmt.Sscanf(after, "%d", &line); err == nil {
			_, cause, _ = strings.Cut(after, "): ")
		}
	}
	for ; line > 1; line-- {
		at += strings.IndexByte(r.Text[at:], '\n') + 1
	}
	r.Fail(at, "%s", draft.Printable(cause))
	return false
}

func (r jsonReader) check(at int, err error) {
	if err != nil {
		r.Fail(at, "%w", err)
	}
}

func writeJSON(w io.Writer, net *petri.Net) error {
	compact, err := protojson.Marshal(ToMessage(net))
	if err != nil {
		return err
	}
	// protojson varies its spacing from build to build.
	var text bytes.Buffer
	if err := json.Indent(&text, compact, "", "  "); err != nil {
		return err
	}
	text.WriteByte('\n')
	_, err = text.WriteTo(w)
	return err
}
