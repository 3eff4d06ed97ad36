package spool

import (
	"errors"
	"io"
	"sync"
	"sync/atomic"
)

// A Cache keeps copies of streams that are costly to make again. Nothing depends on it: once its room is used up, or
// a write has failed, it keeps no more. It is safe for concurrent use.
type Cache struct {
	folder string
	room   atomic.Int64 // bytes

	mutex sync.Mutex
	files []*File // one for each copy that was ever under way at once, so that a copy is one stretch
	idle  []*File
}

// NewCache returns a cache of that many bytes in a folder.
func NewCache(folder string, bytes int64) *Cache {
	c := &Cache{folder: folder}
	c.room.Store(bytes)
	return c
}

// A Copy is a stream that a cache holds.
type Copy struct {
	file   File // as it was when the copy ended, which later copies do not disturb
	extent Extent
}

// CopyTo writes the stream to w.
func (c *Copy) CopyTo(w io.Writer) error { return c.file.CopyTo(w, c.extent) }

// Tee lets produce write to w, and returns its error. The copy is nil if it could not be kept.
func (c *Cache) Tee(w io.Writer, produce func(io.Writer) error) (*Copy, error) {
	if c.room.Load() <= 0 {
		return nil, produce(w)
	}
	t := &tee{cache: c, w: w, file: c.take()}
	defer c.put(t.file)
	start := t.file.Size()
	err := produce(t)
	if err == nil && !t.failed && t.file.Flush() == nil {
		return &Copy{File{file: t.file.file, flushed: t.file.flushed}, Extent{start, t.file.Size()}}, nil
	}
	if err == nil {
		c.room.Store(0)
	}
	t.file.Rewind(start)
	return nil, err
}

type tee struct {
	cache  *Cache
	w      io.Writer
	file   *File
	failed bool
}

func (t *tee) Write(p []byte) (int, error) {
	if t.failed = t.failed || t.cache.room.Add(-int64(len(p))) < 0; !t.failed {
		_, err := t.file.Write(p)
		t.failed = err != nil
	}
	return t.w.Write(p)
}

func (c *Cache) take() *File {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if last := len(c.idle) - 1; last >= 0 {
		file := c.idle[last]
		c.idle = c.idle[:last]
		return file
	}
	file := &File{Folder: c.folder}
	c.files = append(c.files, file)
	return file
}

func (c *Cache) put(file *File) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.idle = append(c.idle, file)
}

// Close gives back the space. No copy may be in use.
func (c *Cache) Close() (err error) {
	for _, file := range c.files {
		err = errors.Join(err, file.Close())
	}
	c.files, c.idle = nil, nil
	return err
}
