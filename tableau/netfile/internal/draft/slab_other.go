//go:build !linux

package draft

func adviseHugePages([]byte) {}
