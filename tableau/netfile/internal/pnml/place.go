package pnml

import (
	"cmp"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

func (r *reader) place(e *element) {
	r.checkPlace(e)
	p := r.AddPlace(e.at, petri.PlaceInfo{ID: r.exactID(e), Name: r.exactName(e), Position: r.position(e)})
	r.declare(e, node{isPlace: true, index: int32(p)})

	marking := cmp.Or(r.only(e, "initialMarking"), r.only(e, "marking"))
	text := r.agreed(e, "marking", r.number(e, marking), e.attr("initialMarking"))
	tokens := r.count(e, cmp.Or(marking, e).at, "marking", cmp.Or(text, "0"))
	r.AddTokens(e.at, p, tokens)
	r.finalTokens(e)
	r.checkPlain(e, e.child("hlinitialMarking"), e.attr("initialMarking"))
}

func (r *reader) checkPlace(e *element) {
	capacity := e.find(func(part *element) bool { return part.is("capacity") })
	if limit := cmp.Or(capacity.value(), e.attr("capacity")); !oneOf(limit, "", "0", "Default,0", "-1", "inf",
		"infinity", "unbounded", "omega") {
		r.Refuse(e.at, draft.Capacities, e.String()+" with capacity "+draft.Quote(limit))
	}
	if invariant := e.property("invariant"); !oneOf(withoutSpaces(invariant), "", "<inf") {
		r.Refuse(e.at, draft.Time, e.String()+" with the invariant "+draft.Quote(invariant))
	}
	switch kind := e.property("type"); {
	case e.child("type").child("structure") != nil && !oneOf(kind, "dot"): // the type is a sort, whatever its name
		r.Refuse(e.at, draft.Colours, "the coloured "+e.String())
	case e.child("type").attr("domain") != "" || e.child("initialMarking").child("multiset") != nil:
		r.Refuse(e.at, draft.Colours, e.String()+" of a net of SNAKES")
	case oneOf(kind, "input", "output"):
		r.Refuse(e.at, draft.Ports, e.String()+" of type "+draft.Quote(kind))
	case !oneOf(kind, "", "dot", "normal", "channel", "internal", "place", "discrete"):
		r.Refuse(e.at, draft.UnknownNodes, e.String()+" of type "+draft.Quote(kind))
	}
}
