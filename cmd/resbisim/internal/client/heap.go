package client

import (
	"cmp"
	"math"
	"os"
	"runtime/debug"
)

const (
	// baseMemory allows for the program and a net, beside the searches.
	baseMemory = 64 << 20
	// localMemory is the default budget of the server in this process.
	localMemory = 4 << 30
	// CachedNets is the most that the server in this process keeps of the nets of earlier questions.
	CachedNets = 1 << 30
)

// LimitHeap makes the garbage collector work harder once some searches near their budget of memory.
// A budget counts live memory, and left alone the heap grows to twice that.
func LimitHeap(searches int, budget, besides int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		limit := 1.25*float64(searches)*float64(cmp.Or(budget, localMemory)) + baseMemory + float64(besides)
		debug.SetMemoryLimit(int64(min(limit, math.MaxInt64/2)))
	}
}
