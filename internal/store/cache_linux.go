package store

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// SeemsCached reports whether most of a sample of the file's pages are in memory.
func (f *File) SeemsCached() bool {
	if f.mincoreLies() {
		return mostOf(len(f.Data), f.readsAtOnce)
	}
	return mostOf(len(f.Data), func(offset int) bool { return inCore(f.Data[offset:]) })
}

// mostOf reports whether seven eighths of some pages of a file are cached.
func mostOf(size int, cached func(offset int) bool) bool {
	const samples = 32
	missing := 0
	for i := 0; i < samples && missing <= samples/8; i++ {
		if !cached(size / samples * i &^ (os.Getpagesize() - 1)) {
			missing++
		}
	}
	return missing <= samples/8
}

// mincoreLies asks about a page that no file has. To a user who may not write the file, Linux says that all are cached.
func (f *File) mincoreLies() bool {
	const beyondTheEnd = 1 << 62
	page, err := unix.Mmap(int(f.file.Fd()), beyondTheEnd, 1, unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return true
	}
	lies := inCore(page)
	return unix.Munmap(page) != nil || lies
}

func inCore(page []byte) bool {
	var state byte
	_, _, errno := unix.Syscall(unix.SYS_MINCORE, uintptr(unsafe.Pointer(&page[0])), 1, uintptr(unsafe.Pointer(&state)))
	return errno == 0 && state&1 == 1
}

// readsAtOnce is true only of a cached page, but starts reading any other. Some file systems always say no.
func (f *File) readsAtOnce(offset int) bool {
	n, err := unix.Preadv2(int(f.file.Fd()), [][]byte{{0}}, int64(offset), unix.RWF_NOWAIT)
	return err == nil && n == 1
}
