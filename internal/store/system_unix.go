//go:build unix

package store

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func tryLock(file *os.File, exclusive bool) (bool, error) {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	switch err := unix.Flock(int(file.Fd()), how|unix.LOCK_NB); {
	case errors.Is(err, unix.EWOULDBLOCK), errors.Is(err, unix.EINTR):
		return false, nil
	case errors.Is(err, unix.ENOLCK):
		return false, errors.ErrUnsupported
	default:
		return err == nil, err
	}
}

// holdForRename keeps a file's lock until release is called.
func holdForRename(file *os.File) (release func()) { return func() { _ = file.Close() } }

func freeSpace(folder string) (bytes uint64, known bool) {
	var stat unix.Statfs_t
	if err := unix.Statfs(folder, &stat); err != nil || stat.Blocks == 0 {
		return 0, false
	}
	return stat.Bavail * uint64(stat.Bsize), true
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err == nil {
		err = errors.Join(folder.Sync(), folder.Close())
	}
	// Some folders cannot be listed, and some file systems cannot sync one.
	if errors.Is(err, os.ErrPermission) || errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// Advice is only a hint, so its errors are dropped.

func suspendReadAhead(mapping []byte) (resume func()) {
	_ = unix.Madvise(mapping, unix.MADV_RANDOM)
	return func() { _ = unix.Madvise(mapping, unix.MADV_NORMAL) }
}

// request starts reading mapping[start:end], in steps small enough that Linux does not cut them short.
func request(mapping []byte, start, end uint64) {
	const step = 128 << 10
	for at := start &^ uint64(os.Getpagesize()-1); at < end; at += step {
		_ = unix.Madvise(mapping[at:min(at+step, end)], unix.MADV_WILLNEED)
	}
}
