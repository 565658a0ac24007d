package cli

// headroom is the garbage that may pile up before a collection. A process that makes or answers many
// calls has so small a heap that it would otherwise collect every few. A single call gains nothing.
const headroom = 32 << 20

// ballast counts towards the size of the heap, but is never touched and so takes no real memory.
var ballast []byte //nolint:unused // it only has to stay reachable

// AddHeadroom makes the garbage collector run less often while the heap is small.
func AddHeadroom() { ballast = make([]byte, headroom) }
