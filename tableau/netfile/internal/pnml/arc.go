package pnml

import (
	"cmp"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// arcKind is a kind of arc that a place/transition net can express.
type arcKind uint8

const (
	normalArc arcKind = iota
	readArc
	twoWayArc // Yasper's biflow, and Renew's both: a normal arc each way
)

// arc is an arc whose ends are not yet looked up.
type arc struct {
	at             int
	source, target string
	weight         petri.Count
	kind           arcKind
}

func (r *reader) arc(e *element) {
	a := arc{
		at: e.at, source: e.property("source"), target: e.property("target"), kind: r.arcKind(e), weight: r.weight(e),
	}
	if a.source == "" || a.target == "" {
		r.Fail(e.at, "an arc lacks its source or its target: %s", draft.Excerpt(r.Text, e.at))
	}
	source, _ := r.node(a.source)
	target, _ := r.node(a.target)
	if source.resolved && target.resolved {
		r.connect(a, source, target)
	} else {
		r.pending = draft.Append(r.Draft, r.pending, a)
	}
}

// arcKind looks wherever a tool is known to put an arc's type. A type that it does not know is
// refused, because reading it as a normal arc would give another net.
func (r *reader) arcKind(e *element) arcKind {
	kind := normalArc
	classify := func(name string) {
		switch word := strings.TrimRight(strings.TrimSuffix(strings.ToLower(name), "arc"), " -_"); word {
		case "", "normal", "regular", "standard", "ordinary", "default", "timed", "input", "output":
		case "read", "test":
			kind = readArc
		case "biflow", "both":
			kind = twoWayArc
		default:
			r.Refuse(e.at, cmp.Or(arcFeature(word), draft.UnknownArcs), e.String()+" of type "+draft.Quote(name))
		}
	}
	classify(e.tag)
	for _, attr := range e.attrs {
		if isTypeTag(attr.Name.Local) {
			classify(attr.Value)
		} else if isArcFlag(attr.Name.Local) && isTrue(attr.Value) {
			classify(attr.Name.Local)
		}
	}
	for _, child := range e.children {
		switch {
		case child.is("toolspecific") || child.foreign:
			r.checkToolData(e, child)
		case isTypeTag(child.tag):
			classify(child.value())
		case isArcFlag(child.tag) && !isFalse(child.value()):
			classify(child.tag)
		}
	}
	return kind
}

// checkToolData looks for a special arc in a tool's own data, where `type` may mean anything else.
func (r *reader) checkToolData(arc, data *element) {
	check := func(part *element) bool {
		for _, name := range [...]string{part.tag, part.attr("type"), typeValue(part)} {
			if isArcFlag(name) && !isFalse(part.value()) {
				r.Refuse(arc.at, cmp.Or(arcFeature(strings.ToLower(name)), draft.UnknownArcs),
					arc.String()+" of type "+draft.Quote(name))
			}
		}
		return false
	}
	check(data)
	data.find(check)
}

func isTypeTag(tag string) bool { return oneOf(tag, "type", "arctype", "kind") }

func isArcFlag(tag string) bool {
	return oneOf(tag, "inhibitor", "inhibitorArc", "inhibitory", "reset", "resetArc", "read", "readArc", "test",
		"testArc")
}

func typeValue(e *element) string {
	if isTypeTag(e.tag) {
		return e.value()
	}
	return ""
}

func arcFeature(word string) draft.Feature {
	switch {
	case strings.Contains(word, "stopwatch"):
		return draft.StopwatchArcs
	case strings.Contains(word, "inhibit"):
		return draft.InhibitorArcs
	case strings.Contains(word, "reset") && !strings.Contains(word, "preset"):
		return draft.ResetArcs
	case strings.Contains(word, "transport"):
		return draft.TransportArcs
	case strings.Contains(word, "priorit"):
		return draft.Priorities
	}
	return ""
}

func (r *reader) weight(e *element) petri.Count {
	r.checkPlain(e, e.child("hlinscription"), e.attr("weight"))
	inscription := r.only(e, "inscription")
	text := r.agreed(e, "inscription", r.withoutInterval(e, r.number(e, inscription)),
		r.withoutInterval(e, e.attr("inscription")))
	text = cmp.Or(e.attr("weight"), r.agreed(e, "weight", text, r.number(e, r.only(e, "weight"))))
	if name := e.child("name").value(); text == "" && name != "1" && draft.IsDigits(name) && e.tool("ProM") != nil {
		r.Warn(e.at, "%s has the name %s but no inscription, so its weight is 1", e, draft.Quote(name))
	}
	return r.count(e, cmp.Or(inscription, e).at, "weight", cmp.Or(text, "1"))
}

// withoutInterval returns an inscription, unless it is TAPAAL's interval for the ages of tokens.
func (r *reader) withoutInterval(e *element, text string) string {
	if text == "" || !strings.ContainsAny(text[:1], "[(]") || !strings.Contains(text, ",") {
		return text
	}
	interval, _, transports := strings.Cut(withoutSpaces(text), ":")
	if transports {
		r.Refuse(e.at, draft.TransportArcs, e.String())
	}
	if interval != "[0,inf)" {
		r.Refuse(e.at, draft.Time, "the timed "+e.String()+" with "+draft.Quote(interval))
	}
	return ""
}
