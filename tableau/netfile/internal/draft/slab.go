package draft

import "unsafe"

// minSlabBytes is two huge pages, so that a list of this size covers at least one.
const minSlabBytes = 4 << 20

// Slab is make, for a list that may be long and is about to be filled. Most of the time to read a large
// automaton goes on the first touch of each 4 KiB page, above all in a virtual machine. Many Linux systems
// give huge pages only on request, and Go's runtime makes none.
func Slab[T any](length int) []T {
	list := make([]T, length)
	if size := length * int(unsafe.Sizeof(*new(T))); size >= minSlabBytes {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&list[0])), size))
	}
	return list
}
