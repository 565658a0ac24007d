package client

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
)

const (
	largeFile   = 4 << 20 // below this, page faults are no great cost
	heapPerByte = 36      // about what a question about a net allocates, for each byte of its file
	maxHugeHeap = 384 << 20

	// The net of a vast file is most of the heap, and stays. Room for as much garbage again, as is usual, would
	// take half a gigabyte or more, and touching that costs as much as the collections that it saves.
	vastFile    = 64 << 20
	vastPercent = 25
)

var hugeHeap sync.Once

// expectNet asks for huge pages under the heap that a large net is about to fill. A third of the time for
// such a net would go on the first touch of each 4 KiB page. Many systems give huge pages only on request,
// and Go's runtime makes none, so this allocates the room, marks it, and frees it untouched.
func expectNet(path string) {
	info, err := os.Stat(path)
	if err != nil || info.Size() < largeFile {
		return
	}
	hugeHeap.Do(func() {
		size := min(info.Size(), maxHugeHeap/heapPerByte) * heapPerByte
		_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // a hint, which the kernel may decline
		runtime.GC()
		switch {
		case os.Getenv("GOGC") != "":
		case info.Size() >= vastFile:
			debug.SetGCPercent(vastPercent)
		default:
			postponeCollection(size)
		}
	})
}

// postponeCollection lets the heap grow to about this size before the next collection, where the collector
// would scan a growing net at every doubling. The limit of [LimitHeap] still holds.
func postponeCollection(size int64) {
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	const leastGoal = 4 << 20 // the runtime's own, which it scales by the percentage too
	percent := 100 * size / max(int64(heap.HeapAlloc), leastGoal)
	usual := debug.SetGCPercent(int(max(percent, 100)))
	// The next collection finds this garbage, and so brings back the usual pace.
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
