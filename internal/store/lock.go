package store

// Three locks guard an index, all on the file itself, and all die with their process.
//
//	the whole file  shared by all who have it open; exclusive during a fold
//	writerByte      exclusive to the one writer; shared by those who replace the file
//	foldByte        exclusive while a fold waits or runs, which tells readers to leave
//
// Programs that know only the first lock take it exclusively to write, so they stay safe beside this one. Where
// a byte cannot be locked apart from the whole file, writers do as they do.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/rambo/rambo/format"
)

// The bytes lie beyond any file's end.
const (
	writerByte = 0x7FFFFFFF00000001 + iota
	foldByte
	unusedByte // nobody locks it, except as a part of the whole file
)

const (
	readerPatience = 500 * time.Millisecond // rides out a small fold, and a writer's look for readers
	writerPatience = 10 * time.Second
)

const (
	beingChanged = "it is being changed by another process"
	beingUsed    = "it is being read or changed by another process"
)

// retry calls try until that succeeds or fails, or patience ends, which it blames on the obstacle.
func retry(ctx context.Context, path string, patience time.Duration, obstacle string, try func() (bool, error)) error {
	const pause = 5 * time.Millisecond
	for deadline := time.Now().Add(patience); ; {
		last := time.Now().After(deadline)
		if done, err := try(); done || err != nil {
			return err
		}
		if last {
			return busy(path, obstacle)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

func busy(path, obstacle string) error {
	return fmt.Errorf("%s: %w: %s; try again when that has finished", path, ErrBusy, obstacle)
}

// tryOpen opens the file that path names at the moment when lock succeeds. It returns neither a file nor an
// error if another try may succeed.
func tryOpen(path string, flag int, lock func(*os.File) (bool, error)) (*os.File, error) {
	// Opening a pipe would wait for its other end.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w: it is not a regular file", path, format.ErrNotIndex)
	}
	file, err := os.OpenFile(path, flag, 0)
	if err != nil {
		return nil, err
	}
	locked, err := lock(file)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: locking: %w", path, err), file.Close())
	}
	if !locked || !names(path, file) {
		return nil, file.Close()
	}
	return file, nil
}

// openToRead also opens a file that cannot be locked, since a read-only mount of a cluster often has no locks.
func openToRead(path string) (file *os.File, locked bool, err error) {
	err = retry(context.Background(), path, readerPatience, beingChanged, func() (_ bool, err error) {
		file, err = tryOpen(path, os.O_RDONLY, func(file *os.File) (_ bool, err error) {
			if byteLocked(file, foldByte) {
				return false, nil
			}
			if locked, err = tryLock(file, false); lacksLocks(err) {
				return true, nil
			}
			return locked, err
		})
		return file != nil, err
	})
	return file, locked, err
}

// openToWrite keeps other writers out, and if it must, readers too.
func openToWrite(ctx context.Context, path string) (file *os.File, exclusive bool, err error) {
	err = retry(ctx, path, writerPatience, beingUsed, func() (_ bool, err error) {
		file, err = tryOpen(path, os.O_RDWR, func(file *os.File) (bool, error) {
			if locked, err := tryLock(file, false); !locked {
				return false, err
			}
			if exclusive = !locksBytesApart(file); exclusive {
				return tryUpgrade(file)
			}
			return tryLockByte(file, writerByte, true)
		})
		return file != nil, err
	})
	if lacksLocks(err) {
		err = fmt.Errorf("%w; without a lock an index cannot be changed in place: change a copy on another file system, and move it back", err)
	}
	return file, exclusive, err
}

// openToReplace keeps writers out, whose change would be lost with the file. It needs no right to write.
func openToReplace(ctx context.Context, path string) (file *os.File, err error) {
	err = retry(ctx, path, writerPatience, beingChanged, func() (_ bool, err error) {
		file, err = tryOpen(path, os.O_RDONLY, func(file *os.File) (bool, error) {
			if locked, err := tryLock(file, false); !locked || !locksBytesApart(file) {
				return locked, err
			}
			return tryLockByte(file, writerByte, false)
		})
		return file != nil, err
	})
	return file, err
}

// KeepWritersOut is for a job that reads the index at path and then replaces it, and would so undo a change made
// in between. It fails only with [ErrBusy] or the context's error: a file that it cannot lock is left to the job.
func KeepWritersOut(ctx context.Context, path string) (release func(), err error) {
	file, err := openToReplace(ctx, path)
	switch {
	case err == nil:
		return holdForRename(file), nil
	case errors.Is(err, ErrBusy), errors.Is(err, ctx.Err()):
		return nil, err
	}
	return func() {}, nil
}

// names reports whether path still leads to file, which another may have replaced.
func names(path string, file *os.File) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	opened, err := file.Stat()
	return err == nil && os.SameFile(named, opened)
}
