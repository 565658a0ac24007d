package scratch

import (
	"math/bits"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/internal/budget"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Key is a 128-bit fingerprint. Two values that collide would mislead the search, but not the
// verifier, which compares exactly: the cost would be an error and never a wrong verdict.
type Key struct{ Hi, Lo uint64 }

// KeyOf returns the fingerprint of m.
func KeyOf(m petri.Multiset) Key { return Key{}.With(m) }

// With extends a fingerprint by a multiset.
func (k Key) With(m petri.Multiset) Key {
	for _, t := range m {
		k = k.And(uint64(t.Place), uint64(t.Count))
	}
	return k.And(uint64(len(m)), 0)
}

// And extends a fingerprint by two numbers. The constants are arbitrary, with their bits well mixed.
func (k Key) And(a, b uint64) Key {
	x := fold(k.Hi^a^0x243f6a8885a308d3, 0x9e3779b97f4a7c15) + k.Lo
	y := fold(x^b^0x13198a2e03707344, 0xd1342543de82ef95) + k.Hi
	return Key{y, x}
}

// fold multiplies, and lets the high half of the product affect the low, as wyhash does.
func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

// Table maps fingerprints to numbers, with open addressing. The zero value of V means absent.
type Table[V ~int8 | ~int32 | ~int64] struct {
	meter *budget.Meter
	slots []slot[V]
	used  int
	lossy bool
}

type slot[V ~int8 | ~int32 | ~int64] struct {
	key   Key
	value V
}

// quickSlots is about 12 MB. A larger cache is slower, because it misses the processor's own.
const quickSlots = 1 << 19

// NewTable returns a table that keeps everything.
func NewTable[V ~int8 | ~int32 | ~int64](meter *budget.Meter) *Table[V] {
	return &Table[V]{meter: meter}
}

// NewCache returns a table that forgets everything rather than outgrow the memory budget.
func NewCache[V ~int8 | ~int32 | ~int64](meter *budget.Meter) *Table[V] {
	return &Table[V]{meter: meter, lossy: true}
}

// find returns the slot that has the key, or else the empty one where it belongs.
func (t *Table[V]) find(key Key) *slot[V] {
	mask := uint64(len(t.slots) - 1)
	for i := (key.Hi ^ key.Hi>>32) & mask; ; i = (i + 1) & mask {
		if s := &t.slots[i]; s.value == 0 || s.key == key {
			return s
		}
	}
}

// Get returns the value for the key, or zero.
func (t *Table[V]) Get(key Key) V {
	if t.used == 0 {
		return 0
	}
	return t.find(key).value
}

// Put sets a value, which must not be zero.
func (t *Table[V]) Put(key Key, value V) {
	if 3*t.used >= 2*len(t.slots) {
		t.grow()
	}
	s := t.find(key)
	if s.value == 0 {
		t.used++
	}
	*s = slot[V]{key, value}
}

func (t *Table[V]) grow() {
	if t.lossy && len(t.slots) > 1024 && !t.meter.Affords(t.bytes(len(t.slots))) {
		clear(t.slots)
		t.used = 0
		return
	}
	old, size := t.slots, max(64, 2*len(t.slots))
	t.meter.Hold(t.bytes(size - len(old)))
	t.slots = make([]slot[V], size)
	for _, s := range old {
		if s.value != 0 {
			*t.find(s.key) = s
		}
	}
}

func (t *Table[V]) bytes(slots int) int { return slots * int(unsafe.Sizeof(slot[V]{})) }

// Trim empties a cache that has grown slow. Call it between tasks, so that one task can have more.
func (t *Table[V]) Trim() {
	switch {
	case len(t.slots) > quickSlots:
		t.Clear()
	case t.used > quickSlots/2:
		clear(t.slots)
		t.used = 0
	}
}

// Reuse empties the table. It keeps the memory if that was well used, so the cost is that of filling it.
func (t *Table[V]) Reuse() {
	if 8*t.used < len(t.slots) {
		t.Clear()
	}
	clear(t.slots)
	t.used = 0
}

// Clear empties the table and gives back its memory.
func (t *Table[V]) Clear() {
	t.meter.Hold(-t.bytes(len(t.slots)))
	t.slots, t.used = nil, 0
}
