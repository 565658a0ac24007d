package pnml

import (
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// node is what an id stands for.
type node struct {
	at       int
	ref      string // the id that a reference node points to
	index    int32  // of the place or transition, once resolved
	isPlace  bool
	resolved bool
}

func (n node) kind() string {
	if n.isPlace {
		return "place"
	}
	return "transition"
}

func (r *reader) node(id string) (node, bool) {
	if number, ok := r.numbers.Get(id); ok {
		return r.nodes[number], true
	}
	return node{}, false
}

func (r *reader) declare(e *element, n node) {
	id := e.attr("id")
	if id == "" {
		r.Fail(e.at, "a %s has no id: %s", n.kind(), draft.Excerpt(r.Text, e.at))
	} else if earlier, ok := r.node(id); ok {
		r.Fail(e.at, "duplicate id %s: the %s on line %d has it too", draft.Quote(id), earlier.kind(),
			draft.Line(r.Text, earlier.at))
	} else {
		n.at, n.resolved = e.at, n.ref == ""
		r.numbers.Add(id, int32(len(r.nodes)))
		r.nodes = draft.Append(r.Draft, r.nodes, n)
	}
}

func (r *reader) reference(e *element) {
	if e.attr("ref") == "" {
		r.Fail(e.at, "%s has no ref", e)
	}
	if marking := e.child("initialMarking").value(); marking != "" && marking != "0" {
		r.Warn(e.at, "the marking %s on %s is ignored: only the place that it refers to holds tokens",
			draft.Quote(marking), e)
	}
	r.declare(e, node{ref: e.attr("ref"), isPlace: e.is("referencePlace")})
	r.Hold(draft.EntryBytes)
	r.references = draft.Append(r.Draft, r.references, e.attr("id"))
}

// resolve runs when every node is known.
func (r *reader) resolve() {
	for _, id := range r.references {
		r.follow(id)
	}
	end := func(a arc, id string) node {
		n, ok := r.node(id)
		if !ok {
			r.Fail(a.at, "the arc from %s to %s dangles: no place or transition has the id %s", draft.Quote(a.source),
				draft.Quote(a.target), draft.Quote(id))
		}
		return n
	}
	for i := 0; i < len(r.pending) && r.OK(); i++ {
		a := r.pending[i]
		r.connect(a, end(a, a.source), end(a, a.target))
	}
	r.checkExactIDs()
}

// follow resolves a whole chain of references at once, so that all chains together take linear time.
func (r *reader) follow(id string) {
	var chain []string
	n, _ := r.node(id)
	for !n.resolved && r.OK() {
		next, ok := r.node(n.ref)
		chain = append(chain, id)
		switch {
		case !ok:
			r.Fail(n.at, "the reference %s points to %s, which no node has as its id", draft.Quote(id),
				draft.Quote(n.ref))
		case next.isPlace != n.isPlace:
			r.Fail(n.at, "the reference %s must point to a %s, but %s is a %s", draft.Quote(id), n.kind(),
				draft.Quote(n.ref), next.kind())
		case len(chain) > len(r.references):
			r.Fail(n.at, "a cycle of references: %s", r.cycle(id))
		}
		id, n = n.ref, next
	}
	for _, link := range chain {
		if number, ok := r.numbers.Get(link); ok {
			r.nodes[number] = n
		}
	}
}

func (r *reader) cycle(start string) string {
	const most = 8
	ids := []string{draft.Quote(start)}
	next := func(id string) string {
		n, _ := r.node(id)
		return n.ref
	}
	for id := next(start); id != start; id = next(id) {
		if len(ids) == most {
			ids = append(ids, "...")
			break
		}
		ids = append(ids, draft.Quote(id))
	}
	return strings.Join(append(ids, ids[0]), " -> ")
}

func (r *reader) connect(a arc, source, target node) {
	if source.isPlace == target.isPlace {
		r.Fail(a.at, "the arc from %s to %s joins two %ss", draft.Quote(a.source), draft.Quote(a.target), source.kind())
		return
	}
	place, transition, role, opposite := source, target, draft.Consume, draft.Produce
	if target.isPlace {
		place, transition, role, opposite = target, source, opposite, role
	}
	add := func(role draft.Role) {
		r.AddArc(draft.Arc{At: a.at, Weight: a.weight, Place: petri.Place(place.index),
			Transition: petri.Transition(transition.index), Role: role})
	}
	switch a.kind {
	case normalArc:
		add(role)
	case readArc:
		add(draft.Read)
	case twoWayArc:
		add(role)
		add(opposite)
	}
}
