package store

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// tryLock locks a byte that no file reaches, because Windows bars others from the locked bytes.
func tryLock(file *os.File, exclusive bool) (bool, error) {
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return false, nil
	}
	return err == nil, err
}

// tryUpgrade gives up a shared lock, which would else be in its own way, and tries for an exclusive one.
func tryUpgrade(file *os.File) (bool, error) {
	if err := windows.UnlockFileEx(windows.Handle(file.Fd()), 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32}); err != nil {
		return false, err
	}
	return tryLock(file, true)
}

// holdForRename closes the file at once: Windows replaces no file that anybody has open, writers included.
func holdForRename(file io.Closer) (release func()) {
	_ = file.Close()
	return func() {}
}

func lacksLocks(err error) bool { return errors.Is(err, errors.ErrUnsupported) }

// copyAccess leaves a file with the access that its folder gives it.
func copyAccess(*os.File, string, fs.FileInfo, fs.FileMode) error { return nil }

func replaceable(fs.FileInfo) bool { return false }

// FreeSpace returns how much the user may still write in a folder.
func FreeSpace(folder string) (bytes uint64, known bool) {
	name, err := windows.UTF16PtrFromString(folder)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &bytes, nil, nil)
	}
	return bytes, err == nil
}

// Windows has no call to sync a folder, and takes no advice on a mapping.

func syncFolder(string) error { return nil }

func suspendReadAhead([]byte) (resume func()) { return func() {} }

func request([]byte, uint64, uint64) {}
