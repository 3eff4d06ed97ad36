package store

import (
	"cmp"
	"errors"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed returns a file that vanishes with its process, however that ends.
func createUnnamed(folder string, mode os.FileMode) (*os.File, error) {
	file, err := os.OpenFile(folder, os.O_RDWR|unix.O_TMPFILE, mode)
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

// byteLock describes a lock of the kind that belongs to the open file, as that of flock does, and not to the process.
func byteLock(offset int64, exclusive bool) *unix.Flock_t {
	lock := &unix.Flock_t{Type: unix.F_RDLCK, Start: offset, Len: 1}
	if exclusive {
		lock.Type = unix.F_WRLCK
	}
	return lock
}

func tryLockByte(file *os.File, offset int64, exclusive bool) (bool, error) {
	err := unix.FcntlFlock(file.Fd(), unix.F_OFD_SETLK, byteLock(offset, exclusive))
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) || errors.Is(err, unix.EINTR) {
		return false, nil
	}
	return err == nil, err
}

// byteLocked reports whether another open file is known to hold the byte exclusively.
func byteLocked(file *os.File, offset int64) bool {
	lock := byteLock(offset, false)
	return unix.FcntlFlock(file.Fd(), unix.F_OFD_GETLK, lock) == nil && lock.Type != unix.F_UNLCK
}

// locksBytesApart reports whether a byte of a locked file is still free to be locked. On NFS and SMB it is not, since
// they lock a file by locking all its bytes.
func locksBytesApart(file *os.File) bool {
	other, err := os.Open(file.Name())
	if err != nil {
		return false
	}
	defer other.Close()
	lock := byteLock(unusedByte, true)
	return unix.FcntlFlock(other.Fd(), unix.F_OFD_GETLK, lock) == nil && lock.Type == unix.F_UNLCK
}

// copyACL copies the access control list, of which the mode holds only a summary. A file without one
// also loses the list that its folder gave it.
func copyACL(to *os.File, from string) error {
	const name, longest = "system.posix_acl_access", 64 << 10
	list := make([]byte, longest)
	n, err := unix.Getxattr(from, name, list)
	if err != nil {
		_ = unix.Fremovexattr(int(to.Fd()), name) // mostly there is none
		return nil                                //nolint:nilerr // it has no list, or its file system has none
	}
	return os.NewSyscallError("fsetxattr", unix.Fsetxattr(int(to.Fd()), name, list[:n], 0))
}

// blockSize returns the unit of a file system's counts. Bsize is only the best size for a transfer, which on
// virtiofs and some FUSE mounts is hundreds of times larger.
func blockSize(stat *unix.Statfs_t) uint64 { return uint64(cmp.Or(stat.Frsize, stat.Bsize)) }
