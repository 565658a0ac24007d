package draft

import (
	"slices"
	"strconv"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Marking is a final marking as a file spells it, before its places are looked up.
type Marking struct {
	At      int
	Entries []Entry
}

// Entry is the id of a place, and the text of its count.
type Entry struct{ Place, Count string }

// AddEntry appends to a marking an entry, unless it has no tokens: ProM lists every place.
func (d *Draft) AddEntry(m *Marking, place, count string) {
	if count != "0" {
		m.Entries = Append(d, m.Entries, Entry{place, count})
	}
}

// ResolveFinal offers a marking as the final one. Tools leave stale ones behind when a place is deleted,
// and the net is whole without it, so a fault in it gets only a warning.
func (d *Draft) ResolveFinal(m Marking, find func(id string) (petri.Place, bool)) {
	var terms []petri.Term
	for _, entry := range m.Entries {
		place, found := find(entry.Place)
		count, err := strconv.ParseInt(entry.Count, 10, 64)
		switch {
		case !d.OK():
			return
		case !found:
			d.Warn(m.At, "a final marking is ignored, since no place has the id %s", Quote(entry.Place))
			return
		case err != nil:
			d.Warn(m.At, "a final marking is ignored, since %s is not a count", Quote(entry.Count))
			return
		}
		terms = Append(d, terms, petri.Term{Place: place, Count: petri.Count(count)})
	}
	d.OfferFinal(m.At, terms)
}

// OfferFinal makes these tokens the final marking, unless the net has one already.
func (d *Draft) OfferFinal(at int, terms []petri.Term) {
	m, err := petri.NewMultiset(terms...)
	switch {
	case err != nil || slices.ContainsFunc(m, func(t petri.Term) bool { return t.Count > petri.MaxCount }):
		d.Warn(at, "a final marking is ignored, since it has a count that is not between 0 and 10^15")
	case len(m) == 0:
	case d.final == nil:
		d.final = m
	case !m.Equal(d.final):
		d.Warn(at, "the file has several final markings, and only the first is kept")
	}
}
