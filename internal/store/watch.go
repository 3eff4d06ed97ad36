package store

// A program that takes no lock, such as cp or truncate, can pull the bytes from under a reader, which would then find
// nothing and see no error. Two places of the mapping give it away, at the cost of two cache lines and no system call:
//
//   - The end of the reader's state, which holds checksums of its rows. No writer touches it, and a cut zeroes it.
//   - The first slot. A writer changes that too, but to a later generation, and leaves the reader's sections alone.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/rambo/rambo/format"
)

type watch struct {
	end     []byte        // a copy of the state's last bytes
	sealAt  int64         // where the first slot has its checksum
	seal    atomic.Uint64 // the last of those that was found harmless
	harm    atomic.Pointer[error]
	looking sync.Mutex // one goroutine examines the file for all
}

func (f *File) startWatching() {
	const cacheLine = 64
	w := &f.watch
	w.end = bytes.Clone(f.Data[f.Header.Size-cacheLine : f.Header.Size])
	w.sealAt = format.SlotOffset(0) + int64(len(f.Header.Encode())) - 8
	w.seal.Store(w.sealIn(f.Front))
	f.Stream = checkedStream{f}
}

func (w *watch) sealIn(front []byte) uint64 { return binary.LittleEndian.Uint64(front[w.sealAt:]) }

func (f *File) endIntact() bool {
	return bytes.Equal(f.watch.end, f.Data[f.Header.Size-uint64(len(f.watch.end)):f.Header.Size])
}

// Check fails if a sound file has been overwritten or cut short since it was opened, and from then on always.
// What was read before a Check that passes can be trusted. It is safe for concurrent use.
func (f *File) Check() error {
	w, quiet := &f.watch, false
	fault := Guard(func() error {
		quiet = w.harm.Load() == nil && f.endIntact() && w.sealIn(f.Data) == w.seal.Load()
		return nil
	})
	if quiet {
		return nil
	}
	w.looking.Lock()
	defer w.looking.Unlock()
	if harm := w.harm.Load(); harm != nil {
		return *harm
	}
	if fault == nil {
		fault = Guard(f.examine)
	}
	if fault == nil {
		return nil
	}
	harm := fmt.Errorf("%s: %w", f.Path, fault)
	w.harm.Store(&harm)
	return harm
}

// examine tells a writer's commit from harm.
func (f *File) examine() error {
	if info, err := f.file.Stat(); err == nil && uint64(info.Size()) < f.Header.Size {
		return fmt.Errorf("%w: it was cut short while open", format.ErrTruncated)
	}
	front, err := readFront(f.file)
	if err != nil {
		return err
	}
	overwritten := fmt.Errorf("%w: it was overwritten while open; to replace an index that is in use, rename the new one over it", format.ErrDamaged)
	h, err := format.ReadHeader(front)
	switch {
	case err != nil || !f.endIntact():
		return overwritten
	case h != f.Header && !f.locked:
		return fmt.Errorf("%w: it was changed while open, on a file system that gave this reader no lock", ErrBusy)
	case h != f.Header && h.Generation <= f.Header.Generation:
		return overwritten
	case f.watch.sealIn(front) == f.watch.seal.Load():
		return nil // another goroutine has been here
	}
	for section := range format.SectionChecksums {
		if _, err := f.Header.Read(f.Data, section); err != nil {
			return overwritten
		}
	}
	f.watch.seal.Store(f.watch.sealIn(front))
	return nil
}

// Guard is the package's [Guard] between two Checks. Harm to the file also accounts for a panic in read, since the
// catalog is a view of bytes that may have become anything.
func (f *File) Guard(read func() error) (err error) {
	if err := f.Check(); err != nil {
		return err
	}
	defer func() {
		cause := recover()
		harm := f.Check()
		if _, fromRuntime := cause.(runtime.Error); cause != nil && (harm == nil || !fromRuntime) {
			panic(cause)
		}
		if harm != nil {
			err = harm
		}
	}()
	if fault := Guard(func() error { err = read(); return nil }); fault != nil {
		return fmt.Errorf("%s: %w", f.Path, fault)
	}
	return err
}

// Stale reports whether opening the path again would give something else than this sound file's state.
func (f *File) Stale() bool {
	if byteLocked(f.file, foldByte) || !names(f.absolute, f.file) {
		return true
	}
	newer := false
	err := Guard(func() error {
		// A commit writes the first slot first, but a crash may have torn that one.
		for slot := range 2 {
			h, err := format.ReadSlot(f.Data, slot)
			newer = newer || err == nil && h.Generation > f.Header.Generation
		}
		return nil
	})
	return newer || errors.Join(err, f.Check()) != nil
}

// A checkedStream reads a file, and fails rather than return bytes that are not those of its state.
type checkedStream struct{ *File }

func (s checkedStream) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.file.ReadAt(p, offset)
	if harm := s.Check(); harm != nil {
		return 0, harm
	}
	return n, err
}
