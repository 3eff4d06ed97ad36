// Package store is where index files meet the operating system: locks, mappings, and new files that
// appear whole or not at all.
//
// A reader keeps the state that it found for as long as it has the file mapped. A writer works beside it, but
// reuses or cuts off space only once it has seen that there are no readers (lock.go, locked.go). Against programs
// that take no lock, a reader checks that the file is still the one it opened (watch.go).
package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/edsrzf/mmap-go"

	"github.com/rambo/rambo/format"
)

// Errors that this package wraps.
var (
	ErrBusy    = errors.New("index is in use")
	ErrFolding = errors.New("a fold was interrupted")
)

// An Image is the bytes of an index, and the header and catalog that they hold.
type Image struct {
	*format.Catalog
	Path   string
	Data   []byte
	Header format.Header
	Front  []byte // the preamble and the slots as they were when Header was read; those in Data may move on
	// Stream reads the bytes of Data without mapping them, which is faster for those that are read once.
	Stream io.ReaderAt
}

// A File is an index open for reading. Data and the Catalog are valid until Close.
type File struct {
	Image

	file     *os.File
	locked   bool   // or else the file system has no locks
	absolute string // the path, whatever the working directory becomes
	watch    watch
}

// Open maps a sound index. It reads none of the blocks.
func Open(path string) (*File, error) {
	f, fault, err := Salvage(path)
	if err != nil {
		return nil, err
	}
	if fault != nil {
		return nil, errors.Join(fault, f.Close())
	}
	return f, nil
}

// Salvage is Open for whoever examines damage. It fails only if there is no header to go by. Otherwise
// f's Catalog holds the sections that are sound, and fault is what Open would have returned.
func Salvage(path string) (f *File, fault, err error) {
	file, locked, err := openToRead(path)
	if err != nil {
		return nil, nil, err
	}
	f = &File{Image: Image{Path: path, Stream: file}, file: file, locked: locked}
	if f.absolute, err = filepath.Abs(path); err != nil {
		f.absolute = path
	}
	// The header comes first: a writer lengthens the file before it commits, so the mapping then covers the state.
	if f.Front, err = readFront(file); err == nil {
		f.Data, err = mapWhole(file)
	}
	if err == nil {
		err = Guard(func() (err error) {
			fault, err = f.decode()
			return err
		})
	}
	if err != nil {
		return nil, nil, errors.Join(fmt.Errorf("%s: %w", path, err), f.Close())
	}
	return f, fault, nil
}

// readFront returns the preamble and the slots, or as much of them as the file has. It reads until it has seen the
// same bytes twice, so that a slot which is being written is not taken for a damaged one.
func readFront(file *os.File) ([]byte, error) {
	var last []byte
	for {
		front := make([]byte, format.DataStart)
		n, err := file.ReadAt(front, 0)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if last != nil && bytes.Equal(front[:n], last) {
			return last, nil
		}
		last = front[:n]
	}
}

func mapWhole(file *os.File) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() == 0 {
		return nil, fmt.Errorf("%w: the file is empty", format.ErrNotIndex)
	}
	return mmap.Map(file, mmap.RDONLY, 0)
}

func unmap(mapping mmap.MMap) error {
	if mapping == nil {
		return nil
	}
	return mapping.Unmap()
}

func (f *File) decode() (fault, err error) {
	// Left alone, the system would read megabytes of rows around the header and the sections.
	defer suspendReadAhead(f.Data)()
	if f.Header, err = format.ReadHeader(f.Front); err != nil {
		return nil, err
	}
	for _, section := range f.Header.Sections[:format.SectionChecksums] {
		size := uint64(len(f.Data))
		start := min(section.Offset, size)
		request(f.Data, start, start+min(section.Length, size-start))
	}
	if f.Catalog, fault = format.Decode(f.Data, f.Header); fault != nil {
		return fmt.Errorf("%s: %w", f.Path, fault), nil
	}
	if f.Header.Folding() {
		return Folding(f.Path), nil
	}
	f.startWatching()
	return nil, nil
}

// Folding returns the error for an index whose fold is unfinished.
func Folding(path string) error {
	return fmt.Errorf("%s: %w; finish it with: ramboctl fold %[1]s", path, ErrFolding)
}

// Close unmaps the file and releases its lock.
func (f *File) Close() error {
	err := unmap(f.Data)
	f.Data, f.Catalog = nil, nil
	return errors.Join(err, f.file.Close())
}

// Guard runs read, and returns an error where touching a mapping would have ended the process: a program
// that ignores the lock cut the file short, or the disk failed. It covers the calling goroutine only.
func Guard(read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = fmt.Errorf("%w or unreadable: it was cut short while open, or its disk failed", format.ErrTruncated)
		default:
			panic(cause)
		}
	}()
	return read()
}
