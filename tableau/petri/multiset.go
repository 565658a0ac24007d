// Package petri has multisets, labelled place/transition nets, and the firing rule.
//
// Values are treated as immutable: no function changes its arguments, and a result may share memory
// with them. So a net or a multiset may be used from many goroutines at once. Operations on
// multisets take time linear in the number of marked places, whatever the counts, and none wraps
// around: one that could returns [ErrOverflow].
package petri

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// Place is an index into [Net.Places].
type Place int32

// Count is a number of tokens or of firings.
type Count int64

// MaxCount is the largest count in a net or a question. It leaves room for the counts that a search
// derives, which may use all 63 bits, and it is exact as a JavaScript number.
const MaxCount Count = 1e15

// ErrOverflow reports a count that does not fit in 63 bits.
var ErrOverflow = errors.New("a count does not fit in 63 bits")

// Term is some tokens on one place.
type Term struct {
	Place Place
	Count Count
}

// Multiset is a resource or a marking: terms with positive counts, in rising order of place.
// The nil Multiset is empty. [NewMultiset] builds one from terms in any order.
type Multiset []Term

// NewMultiset adds up terms. It refuses a negative count.
func NewMultiset(terms ...Term) (Multiset, error) {
	sorted := slices.Clone(terms)
	slices.SortFunc(sorted, func(a, b Term) int { return cmp.Compare(a.Place, b.Place) })
	m := Multiset(sorted[:0])
	for _, t := range sorted {
		last := len(m) - 1
		switch {
		case t.Count < 0:
			return nil, fmt.Errorf("the count %d is negative", t.Count)
		case t.Count == 0:
		case last < 0 || m[last].Place != t.Place:
			m = append(m, t)
		case m[last].Count > math.MaxInt64-t.Count:
			return nil, ErrOverflow
		default:
			m[last].Count += t.Count
		}
	}
	if len(m) == 0 {
		return nil, nil
	}
	return m, nil
}

// Count returns the number of tokens on p.
func (m Multiset) Count(p Place) Count {
	lo, hi := 0, len(m)
	for lo < hi {
		if mid := (lo + hi) / 2; m[mid].Place < p {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo < len(m) && m[lo].Place == p {
		return m[lo].Count
	}
	return 0
}

// Size returns the number of tokens, or [math.MaxInt64] if there are more.
func (m Multiset) Size() Count {
	hi, lo := m.wideSize()
	if hi > 0 || lo > math.MaxInt64 {
		return math.MaxInt64
	}
	return Count(lo)
}

// wideSize counts the tokens in 128 bits.
func (m Multiset) wideSize() (hi, lo uint64) {
	for _, t := range m {
		var carry uint64
		lo, carry = bits.Add64(lo, uint64(t.Count), 0)
		hi += carry
	}
	return hi, lo
}

// Equal reports whether m and n have the same tokens.
func (m Multiset) Equal(n Multiset) bool { return slices.Equal(m, n) }

// Covers reports whether m has all the tokens of n.
func (m Multiset) Covers(n Multiset) bool {
	if len(n) > len(m) {
		return false
	}
	for _, t := range n {
		if m.Count(t.Place) < t.Count {
			return false
		}
	}
	return true
}

// Compare orders multisets by the paper's cardinality-lexicographic order: by size, then by the
// count on the first place where they differ. It returns -1, 0 or +1.
func (m Multiset) Compare(n Multiset) int {
	mHi, mLo := m.wideSize()
	nHi, nLo := n.wideSize()
	if c := cmp.Or(cmp.Compare(mHi, nHi), cmp.Compare(mLo, nLo)); c != 0 {
		return c
	}
	return slices.CompareFunc(m, n, func(a, b Term) int {
		return cmp.Or(cmp.Compare(b.Place, a.Place), cmp.Compare(a.Count, b.Count))
	})
}

// Add returns the sum of m and n.
func (m Multiset) Add(n Multiset) (Multiset, error) {
	if len(n) == 0 {
		return m, nil
	}
	if len(m) == 0 {
		return n, nil
	}
	sum := make(Multiset, 0, len(m)+len(n))
	for len(m) > 0 && len(n) > 0 {
		switch a, b := m[0], n[0]; {
		case a.Place < b.Place:
			sum, m = append(sum, a), m[1:]
		case a.Place > b.Place:
			sum, n = append(sum, b), n[1:]
		case a.Count > math.MaxInt64-b.Count:
			return nil, ErrOverflow
		default:
			sum, m, n = append(sum, Term{a.Place, a.Count + b.Count}), m[1:], n[1:]
		}
	}
	return append(append(sum, m...), n...), nil
}

// Sub returns the tokens of m that n lacks. As in the paper, no count goes below zero.
func (m Multiset) Sub(n Multiset) Multiset {
	if len(n) == 0 {
		return m
	}
	var rest Multiset
	for i, t := range m {
		t.Count -= n.Count(t.Place)
		if t.Count > 0 {
			if rest == nil {
				rest = make(Multiset, 0, len(m)-i)
			}
			rest = append(rest, t)
		}
	}
	return rest
}

// Scale returns k copies of m, and none if k is not positive.
func (m Multiset) Scale(k Count) (Multiset, error) {
	if k <= 0 {
		return nil, nil
	}
	if k == 1 {
		return m, nil
	}
	scaled := slices.Clone(m)
	for i, t := range m {
		if t.Count > math.MaxInt64/k {
			return nil, ErrOverflow
		}
		scaled[i].Count *= k
	}
	return scaled, nil
}

// Repeats returns how many times in a row from can be replaced by to in m: 0 if m does not cover
// from, and [math.MaxInt64] if there is no limit.
func (m Multiset) Repeats(from, to Multiset) Count {
	times := Count(math.MaxInt64)
	for _, t := range from {
		spare := m.Count(t.Place) - t.Count
		if spare < 0 {
			return 0
		}
		if loss := t.Count - to.Count(t.Place); loss > 0 {
			times = min(times, spare/loss+1)
		}
	}
	return times
}

// ErrNotCovered reports an attempt to remove tokens that are not there.
var ErrNotCovered = errors.New("too few tokens")

// Replace replaces from by to in m, the given number of times in a row. This is both the firing rule
// and a step of rewriting.
func (m Multiset) Replace(from, to Multiset, times Count) (Multiset, error) {
	if times < 0 || m.Repeats(from, to) < times {
		return nil, ErrNotCovered
	}
	if times == 1 {
		return m.Sub(from).Add(to)
	}
	lost, err := from.Sub(to).Scale(times)
	if err != nil {
		return nil, err
	}
	gained, err := to.Sub(from).Scale(times)
	if err != nil {
		return nil, err
	}
	return m.Sub(lost).Add(gained)
}
