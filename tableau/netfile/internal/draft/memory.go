package draft

// Reading is held to a limit on memory. The text, the nodes and the arcs are counted in this package.
// A reader has only to grow its own lists with [Append], and to call [Draft.Hold] for anything else
// that it keeps in proportion to the file.

import (
	"fmt"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	// textCopies allows for the text, and for a name as long as the text while it is unescaped.
	textCopies = 4
	// EntryBytes is the memory of an entry in a table of names, just after the table has grown.
	EntryBytes = 96

	termBytes = int(unsafe.Sizeof(petri.Term{}))
	arcBytes  = int(unsafe.Sizeof(Arc{}) + unsafe.Sizeof(&Arc{}))
)

// TooLarge is the refusal of a file that takes more than that much memory to read.
func TooLarge(limit int) error {
	return fmt.Errorf("the memory to read the net is %w of %d bytes", ErrLimit, limit)
}

// Hold counts memory that is about to be taken, or was given back if bytes is negative. It fails the
// draft, and returns false, if that is over the limit.
func (d *Draft) Hold(bytes int) bool {
	d.held += bytes
	fits := d.MaxMemory == 0 || d.held <= d.MaxMemory
	if !fits && d.err == nil {
		d.err = TooLarge(d.MaxMemory)
	}
	return fits
}

// Append is the built-in append, but it counts the memory, and doubles the capacity. The built-in grows
// a long slice by a quarter, and so allocates five times its final size.
func Append[T any](d *Draft, list []T, item T) []T {
	if len(list) < cap(list) {
		return append(list, item)
	}
	size, capacity := int(unsafe.Sizeof(item)), max(8, 2*len(list))
	if !d.Hold(size*capacity) && len(list) > 0 {
		// The draft has failed, so the list has only to stay safe to index.
		return append(list[:len(list)-1], item)
	}
	grown := Slab[T](capacity)[:len(list)]
	copy(grown, list)
	d.Hold(-size * len(list))
	return append(grown, item)
}

// Reserve makes room in an empty list. The count is a guess, so it may not take much of the limit.
func Reserve[T any](d *Draft, count int) []T {
	const share = 4
	size := int(unsafe.Sizeof(*new(T)))
	if d.MaxMemory > 0 {
		count = min(count, d.MaxMemory/share/(size+EntryBytes))
	}
	d.Hold(size * count)
	return Slab[T](count)[:0]
}
