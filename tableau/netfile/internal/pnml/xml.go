package pnml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

const (
	// maxDepth is the deepest nesting of elements. Real files stay under 30.
	maxDepth = 200
	// maxParts is the most elements in one place, transition or arc, not counting its layout. A node
	// is held in memory whole, at many times its size in the file.
	maxParts = 10_000
	// maxAttributes is the most on one element, and maxReused the longest text that counts in a
	// namespace or a constant. Each is gone through many times, and reading must stay linear.
	maxAttributes, maxReused = 200, 200
)

// stream gives a document's elements one by one. It resolves no entity but the five of XML itself.
type stream struct {
	*draft.Draft
	decoder   *xml.Decoder
	source    *source
	loading   bool // what is read now is kept
	start     int  // where the decoder's input starts in the text
	depth     int
	namespace string // the net's, or the root's before that
}

func newStream(d *draft.Draft) *stream {
	// The text is decoded already, and encoding/xml would refuse another encoding, or version 1.1.
	start, _ := draft.SkipBlank(d.Text, 0, draft.Comment{Open: "<?xml", Close: "?>"})
	input := &source{draft: d, rest: d.Text[start:]}
	return &stream{Draft: d, decoder: xml.NewDecoder(input), source: input, start: start}
}

// source ends the input when reading should stop, even in the middle of a long token. It also counts
// the memory of attributes, since the decoder makes all those of an element before it shows any.
type source struct {
	draft *draft.Draft
	rest  string
	held  int // for the attributes since the last release
}

func (s *source) release() {
	s.draft.Hold(-s.held)
	s.held = 0
}

func (s *source) Read(buffer []byte) (int, error) {
	if s.rest == "" || !s.draft.OK() {
		return 0, io.EOF
	}
	const bytesPerStep, attributeBytes = 256, 128
	n := copy(buffer, s.rest[:min(len(s.rest), bytesPerStep)])
	s.rest = s.rest[n:]
	attributes := attributeBytes * bytes.Count(buffer[:n], []byte("="))
	s.held += attributes
	s.draft.Hold(attributes)
	return n, nil
}

func (s *stream) offset() int { return s.start + int(s.decoder.InputOffset()) }

// next opens the next child of parent, or returns nil at parent's end. It adds the text on the way
// to parent. The caller must use up each child, by next, skip or load.
func (s *stream) next(parent *element) *element {
	for s.OK() {
		if !s.loading {
			s.source.release()
		}
		at := s.offset()
		token, err := s.decoder.Token()
		if err != nil {
			s.syntaxError(at, parent, err)
			return nil
		}
		switch token := token.(type) {
		case xml.StartElement:
			return s.open(at, token)
		case xml.EndElement:
			s.depth--
			return nil
		case xml.CharData:
			s.addText(at, parent, token)
		case xml.Directive:
			if bytes.Contains(token, []byte("<!ATTLIST")) {
				s.Fail(at, "the document type in %s declares attributes, whose defaults are not applied; remove it",
					draft.Excerpt(s.Text, at))
			}
		}
	}
	return nil
}

func (s *stream) addText(at int, parent *element, text xml.CharData) {
	if len(parent.chars) == 0 && len(bytes.TrimSpace(text)) == 0 {
		return
	}
	parent.chars = append(parent.chars, text...)
	if s.depth == 0 {
		s.outsideRoot(at)
	}
}

func (s *stream) outsideRoot(at int) {
	at, _ = draft.SkipBlank(s.Text, at)
	s.Fail(at, "there is more outside the root element: %s", draft.Excerpt(s.Text, at))
}

func (s *stream) open(at int, token xml.StartElement) *element {
	s.depth++
	if s.depth > maxDepth {
		s.Fail(at, "the nesting of elements is %w of %d", draft.ErrLimit, maxDepth)
	} else if s.depth == 1 || s.depth == 2 && token.Name.Local == "net" {
		s.namespace = token.Name.Space[:min(len(token.Name.Space), maxReused)]
	}
	if len(token.Attr) > maxAttributes {
		s.Fail(at, "an element is %w of %d attributes", draft.ErrLimit, maxAttributes)
		token.Attr = nil
	}
	e := &element{at: at, tag: token.Name.Local, attrs: token.Attr[:0], foreign: s.isForeign(token.Name.Space)}
	for _, attr := range token.Attr {
		if !s.isForeign(attr.Name.Space) {
			attr.Value = strings.TrimSpace(attr.Value)
			e.attrs = append(e.attrs, attr)
		}
	}
	if name, ok := e.repeatedAttr(); ok {
		s.Fail(at, "the attribute %s is repeated in %s", draft.Quote(name), draft.Excerpt(s.Text, at))
	}
	return e
}

func (s *stream) isForeign(namespace string) bool {
	namespace = namespace[:min(len(namespace), maxReused)]
	return namespace != "" && namespace != s.namespace && !strings.Contains(namespace, "pnml")
}

func (s *stream) syntaxError(at int, parent *element, err error) {
	if errors.Is(err, io.EOF) {
		return // The decoder reports an end inside an element as a syntax error.
	}
	message := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message = syntax.Msg
	}
	switch {
	case strings.HasPrefix(message, "unexpected EOF") && parent.tag != "":
		s.Expected(len(s.Text), "the end of the element "+draft.Quote(parent.tag))
	case strings.HasPrefix(message, "unexpected EOF"):
		s.Expected(len(s.Text), "more XML")
	case strings.HasPrefix(message, "invalid character entity"):
		s.Fail(s.offset(), "bad XML: %s; write & as &amp;, and note that declared entities are not expanded",
			draft.Printable(message))
	default:
		at, _ = draft.SkipBlank(s.Text, at)
		s.Fail(at, "bad XML at %s: %s", draft.Excerpt(s.Text, at), draft.Printable(message))
	}
}

// skip uses up e. It shows visit, unless that is nil, each element inside.
func (s *stream) skip(e *element, visit func(*element)) {
	for child := s.next(e); child != nil; child = s.next(e) {
		if visit != nil {
			visit(child)
		}
		s.skip(child, visit)
	}
}

// load uses up e, and keeps what is inside it, apart from layout and the terms of coloured nets.
func (s *stream) load(e *element) *element {
	room := maxParts
	s.loading = true
	s.loadParts(e, &room)
	s.loading = false
	return e
}

func (s *stream) loadParts(e *element, room *int) {
	for child := s.next(e); child != nil; child = s.next(e) {
		switch child.tag {
		case "graphics":
			s.loadGraphics(e, child)
			continue
		case "arcpath", "spline", "tokengraphics":
			s.skip(child, nil)
			continue
		case "structure":
			s.skip(child, nil)
		default:
			s.loadParts(child, room)
		}
		*room--
		if *room < 0 {
			s.Fail(child.at, "a node is %w of %d elements", draft.ErrLimit, maxParts)
		}
		e.children = append(e.children, child)
	}
}
