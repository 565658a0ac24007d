// Package netjson reads and writes the API's Net message in protobuf's JSON form.
//
// It does not use protobuf's own reader, which would bring protobuf into the library, and which cannot
// be stopped, held to the limits, or asked on which line a node is. Tests in service/netfile hold the
// two together.
package netjson

import (
	"fmt"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

type reader struct {
	*draft.Lexer
	places, transitions map[string]int // the index of each id
	counts              int            // how many maps of counts have begun
	namedIn             []int          // by place: the latest of those maps to name it
}

// Read fills in the draft from its text.
func Read(d *draft.Draft) {
	r := &reader{Lexer: draft.NewLexer(d, measure), places: map[string]int{}, transitions: map[string]int{}}
	// The fields may come in any order, so those that name places may have to wait for them.
	var waiting []func()
	placesRead := false
	afterPlaces := func(read func()) {
		if placesRead {
			read()
			return
		}
		start := *r.Lexer
		r.skipValue()
		waiting = append(waiting, func() {
			*r.Lexer = start
			read()
		})
	}
	r.message("a net", []string{"name", "places", "transitions", "initial", "final"}, func(field string) {
		switch field {
		case "name":
			r.Name = r.text()
		case "places":
			r.sequence("[", "]", "a list of places", r.place)
			placesRead = true
		case "transitions":
			afterPlaces(func() { r.sequence("[", "]", "a list of transitions", r.transition) })
		case "initial":
			afterPlaces(func() { r.multiset(func() string { return field }, r.AddTokens) })
		case "final":
			afterPlaces(r.finalMarking)
		}
	})
	if r.Token != "" {
		r.Expected(r.At, "the end of the file")
	}
	for _, read := range waiting {
		read()
	}
}

func (r *reader) place() {
	at := r.At
	var place petri.PlaceInfo
	r.message("a place", []string{"id", "name", "position"}, func(field string) {
		switch field {
		case "id":
			place.ID = r.text()
		case "name":
			place.Name = r.text()
		case "position":
			place.Position = r.point()
		}
	})
	r.declare(at, r.places, "places", place.ID)
	r.AddPlace(at, place)
	r.namedIn = draft.Append(r.Draft, r.namedIn, 0)
}

func (r *reader) transition() {
	at := r.At
	t := r.AddTransition(at, petri.TransitionInfo{})
	info := &r.Transitions[t]
	arcs := func(field string, role draft.Role) {
		path := func() string { return fmt.Sprintf("transitions[%d].%s", t, field) }
		r.multiset(path, func(at int, p petri.Place, weight petri.Count) {
			r.AddArc(draft.Arc{At: at, Weight: weight, Place: p, Transition: t, Role: role})
		})
	}
	r.message("a transition", []string{"id", "name", "label", "pre", "post", "position"}, func(field string) {
		switch field {
		case "id":
			info.ID = r.text()
		case "name":
			info.Name = r.text()
		case "label":
			info.Label = petri.Label(r.text())
		case "pre":
			arcs(field, draft.Consume)
		case "post":
			arcs(field, draft.Produce)
		case "position":
			info.Position = r.point()
		}
	})
	r.declare(at, r.transitions, "transitions", info.ID)
}

func (r *reader) point() (p petri.Point) {
	r.message("a position", []string{"x", "y"}, func(field string) {
		switch field {
		case "x":
			p.X = r.coordinate()
		case "y":
			p.Y = r.coordinate()
		}
	})
	return p
}

func (r *reader) finalMarking() {
	at := r.At
	var terms []petri.Term
	r.multiset(func() string { return "final" }, func(_ int, p petri.Place, count petri.Count) {
		terms = draft.Append(r.Draft, terms, petri.Term{Place: p, Count: count})
	})
	r.OfferFinal(at, terms)
}

// declare gives an id the next index of its list.
func (r *reader) declare(at int, ids map[string]int, list, id string) {
	if earlier, taken := ids[id]; taken {
		r.Fail(at, "%s[%d].id: duplicate id %s: %s[%d] has it too", list, len(ids), draft.Quote(id), list, earlier)
	} else if id == "" {
		r.Fail(at, "%s[%d].id: the id is empty", list, len(ids))
	}
	ids[id] = len(ids)
}

// multiset reads a map from place ids to counts, and adds each count but 0. Path names it in errors.
func (r *reader) multiset(path func() string, add func(at int, p petri.Place, count petri.Count)) {
	r.counts++
	r.sequence("{", "}", "an object of places and counts", func() {
		at := r.At
		id := r.key()
		p, known := r.places[id]
		count, valid := wholeNumber(r.Token)
		switch {
		case r.Token == "":
			r.Expected(r.At, "a count")
		case !known:
			r.Fail(at, "%s: no place has the id %s", path(), draft.Quote(id))
		case !valid:
			r.Fail(at, "%s: the count %s on place %s is not a whole number between 0 and 10^15",
				path(), draft.Printable(r.Token), draft.Quote(id))
		case r.namedIn[p] == r.counts:
			r.Fail(at, "%s: duplicate map key %s", path(), draft.Quote(id))
		default:
			r.namedIn[p] = r.counts
			if count > 0 {
				add(at, petri.Place(p), count)
			}
		}
		r.Next()
	})
}
