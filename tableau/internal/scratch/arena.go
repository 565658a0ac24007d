// Package scratch has the search's allocation-free tools: multisets that live for one step,
// fingerprints that stand in for multisets as keys, a table keyed by them, and a heap.
package scratch

import (
	"math"
	"math/bits"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

// TermBytes is the size of a [petri.Term].
const TermBytes = 16

// Arena builds multisets that are valid until it is rewound past them.
// An overflow stops the attempt, as package budget describes.
type Arena struct {
	meter *budget.Meter
	terms []petri.Term
}

// NewArena returns an empty arena.
func NewArena(meter *budget.Meter) *Arena { return &Arena{meter: meter} }

// Mark is a point to which an arena can be rewound.
type Mark int

// Mark returns the current point.
func (a *Arena) Mark() Mark { return Mark(len(a.terms)) }

// Rewind frees everything built since the mark.
func (a *Arena) Rewind(mark Mark) { a.terms = a.terms[:mark] }

// room returns space for n terms, which commit then keeps.
func (a *Arena) room(n int) petri.Multiset {
	a.meter.Charge(1 + n/4)
	used := len(a.terms)
	if used+n > cap(a.terms) {
		// Earlier multisets keep the old array alive for as long as they need it.
		size := 2*(used+n) + 64
		a.meter.Hold(TermBytes * (size - cap(a.terms)))
		a.terms = make([]petri.Term, used, size)
	}
	return a.terms[used:used]
}

func (a *Arena) commit(m petri.Multiset) petri.Multiset {
	a.terms = a.terms[:len(a.terms)+len(m)]
	return m[:len(m):len(m)]
}

// Copy returns a copy of m.
func (a *Arena) Copy(m petri.Multiset) petri.Multiset { return a.commit(append(a.room(len(m)), m...)) }

// Single returns some tokens on one place.
func (a *Arena) Single(p petri.Place, count petri.Count) petri.Multiset {
	return a.commit(append(a.room(1), petri.Term{Place: p, Count: count}))
}

// Add returns m + n.
func (a *Arena) Add(m, n petri.Multiset) petri.Multiset {
	if len(n) == 0 {
		return m
	}
	return a.Replace(m, nil, n, 1)
}

// Sub returns the tokens of m that n lacks.
func (a *Arena) Sub(m, n petri.Multiset) petri.Multiset { return a.Replace(m, n, nil, 1) }

// Replace is [AppendReplace] into the arena.
func (a *Arena) Replace(m, from, to petri.Multiset, times petri.Count) petri.Multiset {
	return a.commit(AppendReplace(a.room(len(m)+len(to)), m, from, to, times))
}

// AppendReplace appends m with from replaced by to, some times in a row. Where times is 1, tokens
// that m lacks count as added first, which is how an attack fires. Otherwise they must be there.
func AppendReplace(out, m, from, to petri.Multiset, times petri.Count) petri.Multiset {
	// This merges three sorted lists, one place at a time.
	for len(m) > 0 || len(to) > 0 {
		var term petri.Term
		var lost, gained petri.Count
		if len(to) == 0 || len(m) > 0 && m[0].Place <= to[0].Place {
			term, m = m[0], m[1:]
		} else {
			term.Place = to[0].Place
		}
		if len(to) > 0 && to[0].Place == term.Place {
			gained, to = to[0].Count, to[1:]
		}
		for ; len(from) > 0 && from[0].Place <= term.Place; from = from[1:] {
			if from[0].Place == term.Place {
				lost = min(from[0].Count, term.Count)
			}
		}
		if gained <= lost {
			term.Count -= (lost - gained) * times
		} else {
			hi, growth := bits.Mul64(uint64(gained-lost), uint64(times))
			if hi != 0 || growth > uint64(math.MaxInt64-term.Count) {
				budget.Stop(petri.ErrOverflow)
			}
			term.Count += petri.Count(growth)
		}
		if term.Count > 0 {
			out = append(out, term)
		}
	}
	return out
}

// Distance returns the number of tokens in which m and n differ, up to a cap for each place that
// keeps the sum from overflowing.
func Distance(m, n petri.Multiset) (d petri.Count) {
	const limit = 1 << 31
	for len(m) > 0 || len(n) > 0 {
		switch {
		case len(n) == 0 || len(m) > 0 && m[0].Place < n[0].Place:
			d, m = d+min(m[0].Count, limit), m[1:]
		case len(m) == 0 || n[0].Place < m[0].Place:
			d, n = d+min(n[0].Count, limit), n[1:]
		default:
			d += min(max(m[0].Count-n[0].Count, n[0].Count-m[0].Count), limit)
			m, n = m[1:], n[1:]
		}
	}
	return d
}
