package store

import (
	"errors"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed returns a file that vanishes with its process, however that ends.
func createUnnamed(folder string) (*os.File, error) {
	file, err := os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, err
	}
	// Without /proc it could never be given a name.
	if _, err := os.Stat(procName(file)); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

func linkUnnamed(file *os.File, name string) error {
	if err := unix.Linkat(unix.AT_FDCWD, procName(file), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW); err != nil {
		return &os.PathError{Op: "create", Path: name, Err: err}
	}
	return nil
}

func procName(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }

// startWriteback is only a hint: the next sync reports whatever fails.
func startWriteback(file *os.File, offset, size int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE)
}
