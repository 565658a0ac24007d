package client

import (
	"os"
	"runtime"
	"sync"
	"syscall"
)

const (
	largeFile   = 4 << 20 // below this, page faults are no great cost
	heapPerByte = 16      // about what a question about a net allocates, for each byte of its file
	maxHugeHeap = 256 << 20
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
		room := make([]byte, min(info.Size(), maxHugeHeap/heapPerByte)*heapPerByte)
		_ = syscall.Madvise(room, syscall.MADV_HUGEPAGE) // a hint, which the kernel may decline
		runtime.GC()
	})
}
