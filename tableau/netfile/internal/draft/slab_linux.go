package draft

import "syscall"

// adviseHugePages is a hint, so it does not matter if the kernel declines.
func adviseHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
