package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/rambo/rambo/format"
)

type lockKind struct {
	exclusive bool
	openFlag  int
	patience  time.Duration
	obstacle  string
}

var (
	// A reader waits just long enough to ride out a small change.
	shared    = lockKind{false, os.O_RDONLY, 250 * time.Millisecond, "it is being changed by another process"}
	exclusive = lockKind{true, os.O_RDWR, 10 * time.Second, "it is being read or changed by another process"}
)

// openLocked opens the file that path names at the moment when the lock is granted.
func openLocked(ctx context.Context, path string, kind lockKind) (*os.File, error) {
	const pause = 5 * time.Millisecond
	for deadline := time.Now().Add(kind.patience); time.Now().Before(deadline); {
		if file, err := tryOpenLocked(path, kind); file != nil || err != nil {
			return file, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
	return nil, fmt.Errorf("%s: %w: %s; try again when that has finished", path, ErrBusy, kind.obstacle)
}

// tryOpenLocked returns neither a file nor an error if another try may succeed.
func tryOpenLocked(path string, kind lockKind) (*os.File, error) {
	// Opening a pipe would wait for its other end.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w: it is not a regular file", path, format.ErrNotIndex)
	}
	file, err := os.OpenFile(path, kind.openFlag, 0)
	if err != nil {
		return nil, err
	}
	locked, err := tryLock(file, kind.exclusive)
	if errors.Is(err, errors.ErrUnsupported) && !kind.exclusive {
		return file, nil // where there are no locks there are no writers either
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: locking: %w", path, err), file.Close())
	}
	if !locked || !names(path, file) {
		return nil, file.Close()
	}
	return file, nil
}

// names reports whether path still leads to file, which a forced build may have replaced.
func names(path string, file *os.File) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	opened, err := file.Stat()
	return err == nil && os.SameFile(named, opened)
}
