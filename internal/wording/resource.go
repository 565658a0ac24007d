package wording

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
)

// The page cannot call this code, so service/web/page/names.js repeats it, and a test compares the two.
const (
	// maxTerms is the most places that a sum names.
	maxTerms = 6
	// minInitialPlaces is the size from which "@initial" is easier to read than the marking itself.
	minInitialPlaces = 4
)

// Resources writes the resources of one net.
type Resources struct {
	names   *petri.Names
	initial petri.Multiset
}

// NewResources takes a net and the index of its names.
func NewResources(net *petri.Net, names *petri.Names) Resources { return Resources{names, net.Initial} }

// Sum writes a resource, such as "2*five + ten", or "a + b + c + d + e + f + (3 more places)".
func (r Resources) Sum(m petri.Multiset) string {
	var terms []string
	for _, term := range m[:min(len(m), maxTerms)] {
		text := Name(r.names.Place(term.Place))
		if term.Count != 1 {
			text = strconv.FormatInt(int64(term.Count), 10) + "*" + text
		}
		terms = append(terms, text)
	}
	if len(m) > maxTerms {
		terms = append(terms, "("+Count(len(m)-maxTerms, "more place")+")")
	}
	return cmp.Or(strings.Join(terms, " + "), "0")
}

// Side writes one side of a pair. A long one is written by how it differs from the other, or both could
// read the same: "@initial + fork", "@initial - fork", or "(12 shared tokens) + fork".
func (r Resources) Side(m, other petri.Multiset) string {
	own := m.Sub(other)
	shared := m.Sub(own)
	switch {
	case len(r.initial) >= minInitialPlaces && shared.Covers(r.initial):
		return r.after("@initial", m.Sub(r.initial))
	case r.nearInitial(shared):
		text := "@initial"
		for _, term := range r.initial.Sub(m) {
			text += " - " + r.Sum(petri.Multiset{term})
		}
		return r.after(text, m.Sub(r.initial))
	case max(len(m), len(other)) > maxTerms && len(shared) > 1:
		return r.after("("+Count(shared.Size(), "shared token")+")", own)
	}
	return r.Sum(m)
}

// nearInitial reports whether m has all of a long initial marking, but for tokens on one or two places.
func (r Resources) nearInitial(m petri.Multiset) bool {
	missing := len(r.initial.Sub(m))
	return missing <= maxSharedTerms && len(r.initial)-missing >= minInitialPlaces
}

func (r Resources) after(common string, rest petri.Multiset) string {
	if len(rest) == 0 {
		return common
	}
	return common + " + " + r.Sum(rest)
}

// Multiset returns the resource that has these counts by place id, as in a certificate or a message.
// It leaves out what the net lacks, which neither has.
func Multiset[N ~int64](names *petri.Names, tokens map[string]N) petri.Multiset {
	terms := make([]petri.Term, 0, len(tokens))
	for id, count := range tokens {
		if p, err := names.Lookup(id); err == nil {
			terms = append(terms, petri.Term{Place: p, Count: petri.Count(count)})
		}
	}
	m, _ := petri.NewMultiset(terms...) // it fails only on a negative count
	return m
}
