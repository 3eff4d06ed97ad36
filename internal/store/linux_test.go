//go:build linux

package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// flocked opens a file as a program does that knows only the lock on the whole file. It returns nil if that is taken.
func flocked(t *testing.T, path string, how int) *os.File {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	t.Cleanup(func() { _ = file.Close() })
	if unix.Flock(int(file.Fd()), how|unix.LOCK_NB) != nil {
		return nil
	}
	return file
}

func soon(t *testing.T) context.Context {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	t.Cleanup(cancel)
	return ctx
}

func expectAlone(t *testing.T, l *Locked, want bool) {
	t.Helper()
	if got, err := l.Alone(); got != want || err != nil {
		t.Errorf("Alone gave %v and %v, want %v", got, err, want)
	}
}

func TestAWriterKeepsOutWritersAndSeesReaders(t *testing.T) {
	path := newIndex(t)
	l, err := Lock(t.Context(), path)
	must(t, err)
	defer l.Close()
	expectAlone(t, l, true)
	reader := flocked(t, path, unix.LOCK_SH)
	if reader == nil {
		t.Fatal("a reader is kept out")
	}
	if err := l.Exclude(soon(t)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("excluding a reader that stays: got %v", err)
	}
	expectAlone(t, l, false)
	must(t, reader.Close())

	// All this must still hold after tries for the exclusive lock have failed.
	if flocked(t, path, unix.LOCK_EX) != nil {
		t.Error("a writer that locks the whole file got in")
	}
	if _, err := Lock(soon(t), path); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a second writer: got %v", err)
	}
	if _, err := KeepWritersOut(soon(t), path); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("replacing the file: got %v", err)
	}
	if must(t, l.Exclude(t.Context())); flocked(t, path, unix.LOCK_SH) != nil {
		t.Error("a reader got in after Exclude")
	}
}

func TestWhoKeepsWritersOut(t *testing.T) {
	path := newIndex(t)
	f, err := Open(path)
	must(t, err)
	if flocked(t, path, unix.LOCK_EX) != nil {
		t.Error("a writer that locks the whole file got in beside a reader")
	}
	must(t, f.Close())
	release, err := KeepWritersOut(t.Context(), path)
	must(t, err)
	defer release()
	if _, err := Lock(soon(t), path); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("writing to a file that is being replaced: got %v", err)
	}
}

func TestReplaceSparesAFileThatTookTheName(t *testing.T) {
	path := newIndex(t)
	l, err := Lock(t.Context(), path)
	must(t, err)
	defer l.Close()
	pending, err := l.Replace(0)
	must(t, err)
	must(t, os.Rename(newIndex(t), path))
	if err := pending.Commit(oneDocument("outdated")); !errors.Is(err, ErrBusy) {
		t.Errorf("got %v", err)
	}
	expectOnly(t, path, "old")
}

func TestAReaderWithoutALockTrustsNoCommit(t *testing.T) {
	path := newIndex(t)
	for _, locked := range []bool{true, false} {
		f, err := Open(path)
		must(t, err)
		defer f.Close()
		f.locked = locked
		l, err := Lock(t.Context(), path)
		must(t, err)
		next := f.Header
		next.Generation++
		_, err = l.WriteAt(next.Front(), 0)
		must(t, errors.Join(err, l.Close()))
		if err := f.Check(); errors.Is(err, ErrBusy) == locked || (err == nil) != locked {
			t.Errorf("locked %v: got %v", locked, err)
		}
	}
}

func TestWithoutLocksAnIndexIsReadAndReplacedButNotChanged(t *testing.T) {
	defer func() { flock = unix.Flock }()
	for _, errno := range []unix.Errno{unix.ENOLCK, unix.ENOSYS, unix.EOPNOTSUPP, 524} {
		flock = func(int, int) error { return errno }
		path := newIndex(t)
		must(t, write(path, "new", true))
		expectOnly(t, path, "new")
		if _, err := Lock(t.Context(), path); !errors.Is(err, errno) || !strings.Contains(err.Error(), "change a copy") {
			t.Errorf("errno %d: a writer gets %v", errno, err)
		}
	}
	flock = func(int, int) error { return unix.EIO }
	if _, err := Open(newIndex(t)); !errors.Is(err, unix.EIO) {
		t.Errorf("a failing disk: a reader gets %v", err)
	}
}

func TestReplacingKeepsThePermissions(t *testing.T) {
	for _, mode := range []os.FileMode{0o600, 0o444, 0o664} {
		path := newIndex(t)
		must(t, errors.Join(os.Chmod(path, mode), write(path, "new", true)))
		info, err := os.Stat(path)
		if must(t, err); info.Mode() != mode {
			t.Errorf("%v has become %v", mode, info.Mode())
		}
	}
}

func TestFreeSpaceIsCountedInFragments(t *testing.T) {
	if got := blockSize(&unix.Statfs_t{Bsize: 1 << 20, Frsize: 4096}); got != 4096 {
		t.Errorf("got %d", got)
	}
}

const nobody = 65534

func TestReplacingKeepsTheOwner(t *testing.T) {
	path := newIndex(t)
	if os.Chown(path, nobody, nobody) != nil {
		t.Skip("only root can give a file away")
	}
	must(t, write(path, "new", true))
	var stat syscall.Stat_t
	if must(t, syscall.Stat(path, &stat)); stat.Uid != nobody || stat.Gid != nobody {
		t.Errorf("it now belongs to %d:%d", stat.Uid, stat.Gid)
	}
}

func TestDeadPendingFilesAreClearedAway(t *testing.T) {
	folder := t.TempDir()
	path, other := filepath.Join(folder, "x.rambo"), filepath.Join(folder, "y.rambo")
	_, host := tags(path)
	foreign := func(path string) string { return strings.Replace(temporaryName(path), "-"+host+"-", "-00000000-", 1) }
	live, liveName, err := createNamed(path, 0o666)
	must(t, err)
	defer live.Close()
	ancient := foreign(other)
	stays := map[string]bool{
		temporaryName(path): false, temporaryName(other): false, foreign(path): false, ancient: false,
		liveName: true, foreign(other): true, filepath.Join(folder, ".rambo-notes.tmp"): true,
	}
	for name := range stays {
		must(t, os.WriteFile(name, nil, 0o666))
	}
	must(t, os.Chtimes(ancient, time.Time{}, time.Now().AddDate(0, -2, 0)))
	must(t, write(path, "new", false))
	for name, want := range stays {
		if _, err := os.Stat(name); (err == nil) != want {
			t.Errorf("%s: got %v, want it kept: %v", filepath.Base(name), err, want)
		}
	}
}

func TestAColdFileSeemsColdToEveryUser(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can act as another user")
	}
	path := newIndex(t)
	must(t, os.Chmod(path, 0o644))
	data, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, append(data, make([]byte, 8<<20)...), 0o644)) // a hole would be read at once
	f, err := Open(path)
	must(t, err)
	defer f.Close()
	if f.mincoreLies() || !f.SeemsCached() {
		t.Error("its owner does not see that it is cached")
	}
	must(t, errors.Join(f.file.Sync(), unix.Fadvise(int(f.file.Fd()), 0, 0, unix.FADV_DONTNEED)))
	if f.SeemsCached() {
		t.Skip("this file system keeps files in memory")
	}
	runtime.LockOSThread() // for good, so that the thread ends with the test
	must(t, unix.Setfsuid(nobody))
	defer unix.Setfsuid(0) //nolint:errcheck // the folder's removal would fail
	if f.SeemsCached() {
		t.Error("another user takes it for cached")
	}
}
