package pnml

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// element is an XML element. A nil element has no attributes, children or value.
type element struct {
	at       int
	tag      string // without its prefix
	foreign  bool   // in a namespace that is not PNML's
	attrs    []xml.Attr
	chars    []byte
	children []*element  // after stream.load
	position petri.Point // likewise
}

// is compares without case, because tools differ on `arctype` and `arcType`.
func (e *element) is(tag string) bool { return len(e.tag) == len(tag) && strings.EqualFold(e.tag, tag) }

func (e *element) attr(name string) string {
	if e != nil {
		for _, attr := range e.attrs {
			if len(attr.Name.Local) == len(name) && strings.EqualFold(attr.Name.Local, name) {
				return attr.Value
			}
		}
	}
	return ""
}

// repeatedAttr finds what XML forbids but encoding/xml lets through.
func (e *element) repeatedAttr() (name string, found bool) {
	slices.SortFunc(e.attrs, func(a, b xml.Attr) int { return strings.Compare(a.Name.Local, b.Name.Local) })
	for i := 1; i < len(e.attrs); i++ {
		if e.attrs[i].Name.Local == e.attrs[i-1].Name.Local {
			return e.attrs[i].Name.Local, true
		}
	}
	return "", false
}

// child returns the first child with a tag.
func (e *element) child(tag string) *element {
	if e != nil {
		for _, child := range e.children {
			if !child.foreign && child.is(tag) {
				return child
			}
		}
	}
	return nil
}

// find returns the first element inside e, at any depth, that passes the test.
func (e *element) find(test func(*element) bool) *element {
	for _, child := range e.children {
		if test(child) {
			return child
		}
		if found := child.find(test); found != nil {
			return found
		}
	}
	return nil
}

// value returns what an annotation says, wherever the tool put it.
func (e *element) value() string {
	if e == nil {
		return ""
	}
	return cmp.Or(e.child("text").value(), e.child("value").value(), e.attr("value"),
		strings.TrimSpace(string(e.chars)))
}

// unknownContent returns the first child of an annotation that value cannot read.
func (e *element) unknownContent() *element {
	if e != nil {
		for _, child := range e.children {
			if !child.is("toolspecific") &&
				(child.foreign || !oneOf(child.tag, "text", "value") || len(child.children) > 0) {
				return child
			}
		}
	}
	return nil
}

// property returns the value of the child, else of the attribute, with a name.
func (e *element) property(name string) string { return cmp.Or(e.child(name).value(), e.attr(name)) }

// tool returns what a tool has added to e.
func (e *element) tool(name string) *element {
	for _, child := range e.children {
		if child.is("toolspecific") && strings.EqualFold(child.attr("tool"), name) {
			return child
		}
	}
	return nil
}

// String names e in a message.
func (e *element) String() string {
	text := draft.Printable(e.tag)
	if id := cmp.Or(e.attr("id"), e.attr("name")); id != "" {
		text += " " + draft.Quote(id)
	}
	if source, target := e.attr("source"), e.attr("target"); source != "" && target != "" {
		text += " from " + draft.Quote(source) + " to " + draft.Quote(target)
	}
	return text
}

func isTrue(value string) bool { return strings.EqualFold(value, "true") || value == "1" }

func isFalse(value string) bool { return strings.EqualFold(value, "false") || value == "0" }

// oneOf compares without case.
func oneOf(value string, choices ...string) bool {
	return slices.ContainsFunc(choices, func(choice string) bool {
		return len(value) == len(choice) && strings.EqualFold(value, choice)
	})
}

func containsAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}
