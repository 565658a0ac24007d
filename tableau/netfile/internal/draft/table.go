package draft

import (
	"hash/maphash"
	"math/bits"
)

// Table numbers names. Looking names up is most of the work of reading a large net, and a map takes
// three cache misses to do it: the control word, the slot, and the text that the slot points to.
// Most names are short, so the table keeps those inside their slots, and takes one.
type Table struct {
	seed  maphash.Seed // random, so that no file can be made to collide
	slots []slot       // open addressing; a power of two, and at most half full
	used  int
	long  map[string]int32

	expected int
	series   []series // these names are in neither of the above
}

type slot struct {
	key    key // zero if the slot is free
	number int32
}

// key is a name's length plus one, and then the name.
type key [12]byte

// NewTable returns a table with room for that many names. It grows if it must.
func NewTable(expected int) *Table {
	return &Table{seed: maphash.MakeSeed(), slots: make([]slot, 2), long: map[string]int32{}, expected: expected}
}

func keyOf(name string) (k key, fits bool) {
	k[0] = byte(len(name) + 1)
	return k, copy(k[1:], name) == len(name)
}

// Get returns the number of a name.
func (t *Table) Get(name string) (number int32, ok bool) {
	if cell := t.inSeries(name, false); cell != nil {
		return max(*cell-1, 0), *cell != 0
	}
	k, fits := keyOf(name)
	if !fits {
		number, ok = t.long[name]
		return number, ok
	}
	s := t.find(k)
	return s.number, s.key[0] != 0
}

// Add adds a name that the table does not have.
func (t *Table) Add(name string, number int32) {
	cell := t.inSeries(name, true)
	if cell != nil {
		*cell = number + 1
		return
	}
	k, fits := keyOf(name)
	if !fits {
		t.long[name] = number
		return
	}
	*t.find(k) = slot{k, number}
	t.used++
	if 2*t.used > len(t.slots) {
		old := t.slots
		t.slots = Slab[slot](t.nextSize())
		for _, s := range old {
			if s.key[0] != 0 {
				*t.find(s.key) = s
			}
		}
	}
}

// nextSize doubles the slots. Once many names have missed the series, it makes room for all at once.
func (t *Table) nextSize() int {
	const many = 1024
	if t.used < many {
		return 2 * len(t.slots)
	}
	return max(2*len(t.slots), 2<<bits.Len(uint(t.expected)))
}

// find returns the slot that has k, or the free one where it belongs.
//
// Names that are in no series often count up too: t1230, t1231. So the last byte is left out of the
// hash and added to it, which puts such names side by side, where they share their cache misses. The
// step comes from the hash too, or those runs would pile up on each other.
func (t *Table) find(k key) *slot {
	stem, last := k, k[0]-1
	stem[last] = 0
	hash := maphash.Bytes(t.seed, stem[:])
	for i, step := hash+uint64(k[last]), hash>>32|1; ; i += step {
		if s := &t.slots[i&uint64(len(t.slots)-1)]; s.key == k || s.key[0] == 0 {
			return s
		}
	}
}
