package scratch

// Rank orders a [Heap]: the least Major first, then the least Minor.
type Rank struct{ Major, Minor int64 }

// Before reports whether r comes first.
func (r Rank) Before(other Rank) bool {
	return r.Major < other.Major || r.Major == other.Major && r.Minor < other.Minor
}

// Heap is a priority queue. Unlike container/heap, it allocates nothing for a push.
type Heap[T any] struct{ entries []entry[T] }

type entry[T any] struct {
	rank Rank
	item T
}

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Clear removes all items.
func (h *Heap[T]) Clear() {
	clear(h.entries)
	h.entries = h.entries[:0]
}

// Push adds an item.
func (h *Heap[T]) Push(rank Rank, item T) {
	h.entries = append(h.entries, entry[T]{})
	i := len(h.entries) - 1
	for i > 0 && rank.Before(h.entries[parent(i)].rank) {
		h.entries[i] = h.entries[parent(i)]
		i = parent(i)
	}
	h.entries[i] = entry[T]{rank, item}
}

func parent(i int) int { return (i - 1) / 2 }

// Pop removes the first item.
func (h *Heap[T]) Pop() (Rank, T) {
	n := len(h.entries) - 1
	first, last := h.entries[0], h.entries[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h.entries[child+1].rank.Before(h.entries[child].rank) {
			child++
		}
		if !h.entries[child].rank.Before(last.rank) {
			break
		}
		h.entries[i] = h.entries[child]
		i = child
	}
	h.entries[i] = last
	h.entries[n] = entry[T]{}
	h.entries = h.entries[:n]
	return first.rank, first.item
}

// Retain removes the items that keep refuses.
func (h *Heap[T]) Retain(keep func(T) bool) {
	old := h.entries
	h.entries = old[:0] // a push never writes beyond the entry that is being read
	for _, e := range old {
		if keep(e.item) {
			h.Push(e.rank, e.item)
		}
	}
	clear(old[len(h.entries):])
}
