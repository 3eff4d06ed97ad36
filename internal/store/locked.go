package store

import (
	"context"
	"errors"
	"os"
)

// A Locked is an index file that nobody else has open, and that can therefore be changed.
type Locked struct {
	file    *os.File
	mapping []byte
}

// Lock opens an index for changing. It waits a few seconds for readers and writers to finish.
func Lock(ctx context.Context, path string) (*Locked, error) {
	file, err := openLocked(ctx, path, exclusive)
	if err != nil {
		return nil, err
	}
	return &Locked{file: file}, nil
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
func (l *Locked) Close() error { return errors.Join(l.release(), l.file.Close()) }
