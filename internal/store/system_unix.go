//go:build unix

package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"golang.org/x/sys/unix"
)

// flock is a variable so that tests can be a file system without locks.
var flock = unix.Flock

func tryLock(file *os.File, exclusive bool) (bool, error) {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	switch err := flock(int(file.Fd()), how|unix.LOCK_NB); {
	case errors.Is(err, unix.EWOULDBLOCK), errors.Is(err, unix.EINTR):
		return false, nil
	default:
		return err == nil, err
	}
}

// tryUpgrade makes a shared lock exclusive. If that fails, the file may be left without either.
func tryUpgrade(file *os.File) (bool, error) { return tryLock(file, true) }

// lacksLocks reports whether tryLock failed for want of locks. ENOLCK is what NFS says without its lock service, but
// also what a kernel says that is short of memory, so others may well hold locks on the file.
func lacksLocks(err error) bool {
	const enotsupp = unix.Errno(524) // meant to stay inside Linux, but Cray's DVS lets it out
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.ENOLCK) || errors.Is(err, enotsupp)
}

// holdForRename keeps a file's lock until release is called.
func holdForRename(file io.Closer) (release func()) { return func() { _ = file.Close() } }

// copyAccess gives a file the owner, group and permissions of the old one at path, as far as this user may.
func copyAccess(file *os.File, path string, old fs.FileInfo, extra fs.FileMode) error {
	mode := old.Mode().Perm() | extra
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil && file.Chown(-1, int(stat.Gid)) != nil {
		mode &^= 0o070 &^ (mode << 3) // another group gets no more than everybody had
	}
	if err := copyACL(file, path); err != nil {
		return err
	}
	if err := file.Chmod(mode); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, unix.EPERM) {
		return err
	}
	return nil // on FAT and the like, the mount decides
}

func replaceable(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || stat.Nlink != 1 {
		return false
	}
	groups, _ := os.Getgroups() // without them, only the user's own group counts
	return os.Geteuid() == 0 || os.Geteuid() == int(stat.Uid) && slices.Contains(append(groups, os.Getegid()), int(stat.Gid))
}

// FreeSpace returns how much the user may still write in a folder.
func FreeSpace(folder string) (bytes uint64, known bool) {
	var stat unix.Statfs_t
	if err := unix.Statfs(folder, &stat); err != nil || stat.Blocks == 0 {
		return 0, false
	}
	return stat.Bavail * blockSize(&stat), true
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
