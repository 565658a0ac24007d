package main

import (
	"cmp"
	"math"
	"os"
	"runtime/debug"
)

const (
	// headroom is the garbage that may pile up before the first collection. A command keeps much of
	// what it allocates, so early collections cost time and free little.
	headroom = 32 << 20
	// localMemory is the default budget of the server in this process.
	localMemory = 4 << 30
)

// ballast counts towards the size of the heap, but is never touched and so takes no real memory.
var ballast []byte

// tuneCollector suits the garbage collector to some searches in this process, each with this budget
// of memory. The user's own settings win.
func tuneCollector(searches int, budget int64) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	ballast = make([]byte, headroom)
	// A budget counts live memory, and by default the heap grows to twice that.
	limit := 1.25*float64(searches)*float64(cmp.Or(budget, localMemory)) + 2*headroom
	debug.SetMemoryLimit(int64(min(limit, math.MaxInt64/2)))
}
