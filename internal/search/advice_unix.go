//go:build unix

package search

import "golang.org/x/sys/unix"

// Advice is only a hint, so its errors are dropped.

func setReadAhead(mapping []byte, on bool) {
	advice := unix.MADV_RANDOM
	if on {
		advice = unix.MADV_NORMAL
	}
	_ = unix.Madvise(mapping, advice)
	setHugePages(mapping, on)
}

func startReading(pages []byte) { _ = unix.Madvise(pages, unix.MADV_WILLNEED) }
