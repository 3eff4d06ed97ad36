package store

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
)

// A Locked is an index file that no other writer has open. Readers may come and go, and each relies on all the bytes
// of the state that it found.
type Locked struct {
	file      *os.File
	mapping   []byte
	exclusive bool // readers are kept out
}

// Lock opens an index for changing. It waits a few seconds for another writer to finish.
func Lock(ctx context.Context, path string) (*Locked, error) {
	file, exclusive, err := openToWrite(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Locked{file: file, exclusive: exclusive}, nil
}

// Alone reports whether the file has no reader at this moment. If so, no reader will ever again need a byte that
// the committed state does not use.
func (l *Locked) Alone() (bool, error) {
	if l.exclusive {
		return true, nil
	}
	return l.tryAlone(false)
}

// Exclude asks the readers to leave, waits a few seconds until they have, and keeps them out until Close.
func (l *Locked) Exclude(ctx context.Context) error {
	if l.exclusive {
		return nil
	}
	return retry(ctx, l.file.Name(), writerPatience, beingUsed, func() (asked bool, err error) {
		if asked, err = tryLockByte(l.file, foldByte, true); asked {
			l.exclusive, err = l.tryAlone(true)
		}
		return l.exclusive, err
	})
}

// tryAlone tries for the exclusive lock, and goes back to the shared one unless it has got it and is to stay.
// A failed try drops the shared lock for an instant, in which a writer that ignores writerByte can slip in.
// The file is then closed, so that nothing more is written on the strength of an outdated state.
func (l *Locked) tryAlone(stay bool) (bool, error) {
	before, err := readFront(l.file)
	if err != nil {
		return false, err
	}
	alone, err := tryUpgrade(l.file)
	held := alone && stay
	if err == nil && !held {
		held, err = tryLock(l.file, false)
	}
	if held {
		var after []byte
		if after, err = readFront(l.file); err == nil && bytes.Equal(before, after) {
			return alone, nil
		}
	}
	return false, errors.Join(busy(l.file.Name(), beingChanged), err, l.file.Close())
}

// Replace starts an index of about size bytes that is to take the file's place, even behind a symbolic link.
// Once that has been committed, all that is left to do with l is to close it.
func (l *Locked) Replace(size int64) (*PendingFile, error) {
	path, err := filepath.EvalSymlinks(l.file.Name())
	if err != nil {
		return nil, err
	}
	pending, err := Create(path, size, true)
	if err == nil {
		pending.replaces = l
	}
	return pending, err
}

// Replaceable reports whether a new file could stand in for this one unnoticed: with its owner, and under all its names.
func (l *Locked) Replaceable() bool {
	info, err := l.file.Stat()
	return err == nil && replaceable(info)
}

// Map returns the whole file, and later writes show in it. It is valid until the next Map, Truncate or Close.
func (l *Locked) Map() ([]byte, error) {
	err := l.release()
	if err == nil {
		l.mapping, err = mapWhole(l.file)
	}
	return l.mapping, err
}

func (l *Locked) release() error {
	err := unmap(l.mapping)
	l.mapping = nil
	return err
}

// ReadAt is safe for concurrent use.
func (l *Locked) ReadAt(p []byte, offset int64) (int, error) { return l.file.ReadAt(p, offset) }

// WriteAt is safe for concurrent use. All that it writes will be synced, so the disk may as well start at once.
func (l *Locked) WriteAt(p []byte, offset int64) (int, error) {
	n, err := l.file.WriteAt(p, offset)
	if n > 0 {
		startWriteback(l.file, offset, int64(n))
	}
	return n, err
}

// Sync makes all that was written durable.
func (l *Locked) Sync() error { return l.file.Sync() }

// Truncate ends the mapping, since Windows cuts no mapped file.
func (l *Locked) Truncate(size int64) error {
	if err := l.release(); err != nil {
		return err
	}
	return l.file.Truncate(size)
}

// Holds reports whether the disk has room for the file to grow by size bytes, as far as that is known.
func (l *Locked) Holds(size int64) bool { return checkSpace(l.file.Name(), size) == nil }

// Close releases the lock.
func (l *Locked) Close() error {
	err := l.file.Close()
	if errors.Is(err, os.ErrClosed) {
		err = nil // its lock was lost, or it was replaced
	}
	return errors.Join(l.release(), err)
}
