package search

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// setHugePages says whether faults should read huge pages. Random rows then miss the TLB far less.
func setHugePages(mapping []byte, on bool) {
	advice := unix.MADV_NOHUGEPAGE
	if on {
		advice = unix.MADV_HUGEPAGE
	}
	_ = unix.Madvise(mapping, advice) // only a hint
}

// seemsCached reports whether most of a sample of the pages are in memory.
// Linux says so of any file that the user may not write.
func seemsCached(mapping []byte) bool {
	const samples = 32
	cached := 0
	for i := range uint64(samples) {
		page, state := uint64(len(mapping))/samples*i&^(pageSize-1), byte(0)
		_, _, errno := unix.Syscall(unix.SYS_MINCORE, uintptr(unsafe.Pointer(&mapping[page])), 1, uintptr(unsafe.Pointer(&state)))
		if errno == 0 && state&1 == 1 {
			cached++
		}
	}
	return cached >= samples*7/8
}
