package pnml

import (
	"cmp"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// finalMarkings uses up what ProM and pm4py add to a net:
//
//	<finalmarkings><marking><place idref="p"><text>1</text></place></marking></finalmarkings>
//
// It holds one place at a time, since a marking may list them all.
func (r *reader) finalMarkings(e *element) {
	marking := draft.Marking{At: e.at}
	for child := r.next(e); child != nil; child = r.next(e) {
		if child.is("place") {
			r.AddEntry(&marking, child.attr("idref"), cmp.Or(r.load(child).value(), "1"))
		} else {
			r.finalMarkings(child)
		}
	}
	if len(marking.Entries) > 0 {
		r.finals = draft.Append(r.Draft, r.finals, marking)
	}
}

// finalTokens reads the other form, in which each place has a <finalMarking>.
func (r *reader) finalTokens(place *element) {
	if count := place.child("finalMarking").value(); count != "" {
		r.finalByPlace.At = cmp.Or(r.finalByPlace.At, place.at)
		r.AddEntry(&r.finalByPlace, place.attr("id"), count)
	}
}

func (r *reader) resolveFinal() {
	for _, marking := range append(r.finals, r.finalByPlace) {
		r.ResolveFinal(marking, func(id string) (petri.Place, bool) {
			n, _ := r.node(id)
			return petri.Place(n.index), n.isPlace && n.resolved
		})
	}
}
