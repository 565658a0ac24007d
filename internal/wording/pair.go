package wording

import (
	"slices"

	"github.com/resbisim/resbisim/tableau/petri"
)

// maxSharedTerms is the most places that are named when both sides of a pair have them.
const maxSharedTerms = 2

// Pair is two resources as trees and attacks show them: what differs comes first.
type Pair struct {
	Left, Right string
	Shared      string // what both sides have besides, such as "each plus 9 tokens"; empty if they are whole
}

// Join writes the pair on one line, such as "senior vs junior, each plus @initial".
func (p Pair) Join(between string) string {
	text := p.Left + " " + between + " " + p.Right
	if p.Shared != "" {
		text += ", " + p.Shared
	}
	return text
}

// Pair folds the tokens that the sides share, unless those are on a single place.
func (r Resources) Pair(left, right petri.Multiset) Pair { return r.Against(r, left, right) }

// Against is [Resources.Pair] with the right side in another net. Places with the same name count as shared.
func (r Resources) Against(other Resources, left, right petri.Multiset) Pair {
	ownLeft, ownRight := r.unmatched(left, other, right), other.unmatched(right, r, left)
	shared := left.Sub(ownLeft)
	switch {
	case len(shared) <= 1:
		return Pair{Left: r.Sum(ownFirst(left, ownLeft)), Right: other.Sum(ownFirst(right, ownRight))}
	case len(ownLeft)+len(ownRight) == 0:
		return Pair{Left: r.folded(left), Right: other.folded(right)}
	}
	return Pair{r.Sum(ownLeft), other.Sum(ownRight), "each plus " + r.folded(shared)}
}

// unmatched returns the tokens of mine that theirs lacks.
func (r Resources) unmatched(mine petri.Multiset, other Resources, theirs petri.Multiset) (own petri.Multiset) {
	if r.names == other.names {
		return mine.Sub(theirs)
	}
	counts := map[string]petri.Count{}
	for _, term := range theirs {
		counts[other.names.Place(term.Place)] = term.Count
	}
	for _, term := range mine {
		term.Count -= counts[r.names.Place(term.Place)]
		if term.Count > 0 {
			own = append(own, term)
		}
	}
	return own
}

func (r Resources) folded(m petri.Multiset) string {
	rest := m.Sub(r.initial)
	switch {
	case len(r.initial) >= minInitialPlaces && m.Covers(r.initial) && len(rest) <= maxSharedTerms:
		return r.after("@initial", rest)
	case len(m) <= maxSharedTerms:
		return r.Sum(m)
	}
	return Count(m.Size(), "token")
}

// ownFirst reorders the terms of a side, so the result is good only for writing.
func ownFirst(side, own petri.Multiset) petri.Multiset {
	var first, last petri.Multiset
	for _, term := range side {
		if own.Count(term.Place) > 0 {
			first = append(first, term)
		} else {
			last = append(last, term)
		}
	}
	return slices.Concat(first, last)
}
