package search

import "golang.org/x/sys/unix"

// setHugePages says whether faults should read huge pages. Random rows then miss the TLB far less.
func setHugePages(mapping []byte, on bool) {
	advice := unix.MADV_NOHUGEPAGE
	if on {
		advice = unix.MADV_HUGEPAGE
	}
	_ = unix.Madvise(mapping, advice) // only a hint
}
