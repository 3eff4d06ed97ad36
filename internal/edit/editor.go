package edit

import (
	"errors"
	"fmt"
	"io"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
)

// A File is what changes need of a [store.Locked]. Tests put a disk that fails in its place.
type File interface {
	io.ReaderAt
	io.WriterAt
	Map() ([]byte, error)
	Sync() error
	Truncate(size int64) error
	Holds(size int64) bool
}

// An Editor changes an index in place. Its Image is the committed state.
type Editor struct {
	store.Image
	file File
	job  Job

	journalRows uint64 // the most bytes of rows that a fold puts in one journal
	inDoubt     bool   // a commit failed, so the file may hold either state
}

// Change calls change with an editor of file, and cleans up after it if it fails.
func Change(path string, file File, job Job, change func(*Editor) error) error {
	e := &Editor{Image: store.Image{Path: path, Stream: file}, file: file, job: job, journalRows: 16 << 20}
	return store.Guard(func() error {
		if err := e.load(); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if err := checkCatalog(&e.Image); err != nil {
			return err
		}
		if err := e.levelSlots(); err != nil {
			return err
		}
		err := change(e)
		if e.inDoubt {
			return err
		}
		// This gives back what a failed change, or one that was killed earlier, had written.
		return errors.Join(err, e.trim())
	})
}

func (e *Editor) load() (err error) {
	if e.Data, err = e.file.Map(); err != nil {
		return err
	}
	if e.Header, err = format.ReadHeader(e.Data); err != nil {
		return err
	}
	e.Catalog, err = format.Decode(e.Data, e.Header)
	return err
}

// levelSlots finishes a commit that was cut off. Until then a crash could bring back the state
// before it, whose blocks this editor takes for free space.
func (e *Editor) levelSlots() error {
	if err := e.file.Sync(); err != nil {
		return err
	}
	for slot := range 2 {
		if h, err := format.ReadSlot(e.Data, slot); err != nil || h != e.Header {
			return e.writeSlot(slot, e.Header)
		}
	}
	return nil
}

func (e *Editor) writeSlot(slot int, h format.Header) error {
	if _, err := e.file.WriteAt(h.Encode(), format.SlotOffset(slot)); err != nil {
		return err
	}
	return e.file.Sync()
}

// commit makes what was written durable, and then h the file's state.
func (e *Editor) commit(h format.Header) error {
	if err := e.file.Sync(); err != nil {
		return err
	}
	h.Generation, h.Size = e.Header.Generation+1, 0
	for _, section := range h.Sections {
		h.Size = max(h.Size, section.Offset+section.Length)
	}
	e.inDoubt = true
	for slot := range 2 {
		if err := e.writeSlot(slot, h); err != nil {
			return err
		}
	}
	e.Header, e.inDoubt = h, false
	return nil
}

// trim cuts off what follows the committed state. That ends every view of the file.
func (e *Editor) trim() error {
	// Even a cut that changes nothing would give the file a new modification time.
	if data, err := e.file.Map(); err != nil || uint64(len(data)) <= e.Header.Size {
		return err
	}
	return e.file.Truncate(int64(e.Header.Size))
}

// sectionSpace returns what the committed sections take.
func (e *Editor) sectionSpace() space {
	var taken space
	for _, section := range e.Header.Sections {
		if section.Length > 0 {
			taken.reserve(pages(section.Offset, section.Length))
		}
	}
	return taken
}

// space returns what the committed state takes.
func (e *Editor) space() space {
	taken := e.sectionSpace()
	for _, b := range inFileOrder(&e.Image) {
		taken.reserve(pages(b.Offset, b.Size()))
	}
	return taken
}

// writeCatalog writes c's sections to the first free place that is after its blocks and not before from.
func (e *Editor) writeCatalog(c *format.Catalog, taken *space, from uint64) (format.Header, error) {
	return c.WriteSections(e.file, taken.take(c.SectionsSize(), max(from, c.BlocksEnd())))
}

// install commits c, whose blocks are written, and loads it as the editor's Image.
func (e *Editor) install(c *format.Catalog, taken space, from uint64) error {
	h, err := e.writeCatalog(c, &taken, from)
	if err != nil {
		return err
	}
	return e.switchTo(h)
}

func (e *Editor) switchTo(h format.Header) error {
	if err := e.commit(h); err != nil {
		return err
	}
	if err := e.trim(); err != nil {
		return err
	}
	return e.load()
}

// Settled returns an error if the index is in the middle of a fold.
func (e *Editor) Settled() error {
	if e.Header.Folding() {
		return store.Folding(e.Path)
	}
	return nil
}
