package pnml

import (
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// other uses up an element that is not a net, a page or a node.
func (r *reader) other(e *element) {
	var visit func(*element)
	switch strings.ToLower(e.tag) {
	case "finalmarkings", "finalmarking":
		r.finalMarkings(e)
		return
	case "query", "declaration": // their words are of properties and sorts, not of the net
	case "toolspecific":
		visit = r.refuseRelation
	case "ports", "interface":
		visit = func(port *element) { r.Refuse(port.at, draft.Ports, port.String()) }
	case "constant":
		if value := e.attr("value"); len(value) <= maxReused {
			r.Hold(draft.EntryBytes)
			r.constants[e.attr("name")] = value
		}
	case "feature":
		if isTrue(e.attr("isColored")) {
			r.Refuse(e.at, draft.Colours, `feature isColored="true"`)
		}
	case "priority":
		r.Refuse(e.at, draft.Priorities, draft.Excerpt(r.Text, e.at))
	default:
		visit = func(inner *element) {
			r.refuseRelation(inner)
			// A query or a formula may name a place in a <place>, but only a declaration has an id.
			declares := inner.attr("id") != "" || inner.attr("source") != ""
			if declares && oneOf(inner.tag, "place", "transition", "arc", "page", "net") {
				r.Warn(inner.at, "%s is ignored, since it is not where PNML has the nodes of a net", inner)
			}
		}
		visit(e)
	}
	r.skip(e, visit)
}

// refuseRelation finds special arcs and priorities that a tool keeps apart from the net.
func (r *reader) refuseRelation(e *element) {
	feature := arcFeature(strings.ToLower(e.tag + " " + e.attr("type")))
	if feature != "" && (e.attr("source") != "" || e.attr("transition") != "" || e.attr("place") != "" ||
		e.is("priority") && len(e.attrs) > 0) {
		r.Refuse(e.at, feature, draft.Excerpt(r.Text, e.at))
	}
}

// loadNode loads a place, transition or arc. A part that no known tool writes might be a weight or
// a restriction in another tool's words, so it gets a warning.
func (r *reader) loadNode(e *element) *element {
	for _, part := range r.load(e).children {
		switch {
		case part.foreign || isKnownPart(part.tag):
		case oneOf(part.tag, "net", "page", "subnet"):
			r.Refuse(part.at, draft.Subprocesses, e.String())
		default:
			r.Warn(part.at, "unknown elements are ignored, the first being <%s> in %s", draft.Printable(part.tag), e)
		}
	}
	return e
}

func isKnownPart(tag string) bool {
	return oneOf(tag, "name", "toolspecific", "inscription", "initialMarking", "label", "description",
		"marking", "finalMarking", "capacity", "invariant", "hlinitialMarking",
		"orientation", "rate", "timed", "infiniteServer", "priority", "delay", "invisible", "silent",
		"guard", "condition", "readVariable", "writeVariable",
		"source", "target", "weight", "tagged", "hlinscription") || isTypeTag(tag) || isArcFlag(tag)
}
