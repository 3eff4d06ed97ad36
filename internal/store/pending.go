package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/dustin/go-humanize"

	"github.com/rambo/rambo/format"
)

// ownerAccess lets a pending file's owner clear it away, even if it is to replace a read-only file.
const ownerAccess = 0o600

// A PendingFile is a new index that nobody can see until Commit.
type PendingFile struct {
	file      *os.File
	path      string
	temporary string // the pending file's own name, if it has one
	force     bool
	replaces  *Locked // the file at path, if the caller has it locked
}

// CheckTarget returns the error that Create would give for the path itself, so that a long job can fail first.
func CheckTarget(path string, force bool) error {
	pending, err := newPendingFile(path, force)
	if err == nil {
		pending.Discard()
	}
	return err
}

// Create starts an index of about size bytes, which read as zeros. Only with force may it replace a file, whose
// owner and permissions it then keeps.
func Create(path string, size int64, force bool) (*PendingFile, error) {
	sweep(path)
	f, err := newPendingFile(path, force)
	if err != nil {
		return nil, err
	}
	if err := f.Extend(0, size); err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

func newPendingFile(path string, force bool) (*PendingFile, error) {
	f := &PendingFile{path: path, force: force}
	if err := f.checkVacant(); err != nil {
		return nil, err
	}
	mode := fs.FileMode(0o666)
	if _, err := os.Stat(path); err == nil {
		mode = ownerAccess // until it has the old file's owner
	}
	var err error
	if f.file, err = createUnnamed(filepath.Dir(path), mode); err == nil {
		claim(f.file)
	} else if f.file, f.temporary, err = createNamed(path, mode); err != nil {
		return nil, f.failed("create", err)
	}
	if err := f.inherit(ownerAccess); err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

func (f *PendingFile) checkVacant() error {
	if f.path == "" {
		return errors.New("the index needs a file name")
	}
	if info, err := os.Stat(f.path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: cannot write an index there: it is not a regular file", f.path)
	}
	switch _, err := os.Lstat(f.path); {
	case err == nil && !f.force:
		return fmt.Errorf("%s: %w; use --force to replace it", f.path, fs.ErrExist)
	case errors.Is(err, fs.ErrNotExist):
		return nil
	default:
		return err
	}
}

// checkSpace passes where the free space is unknown: a full disk still fails the write.
func checkSpace(path string, size int64) error {
	if free, known := FreeSpace(filepath.Dir(path)); known && uint64(size) > free {
		return fmt.Errorf("%s: not enough disk space: it needs %s, and %s is free", path, humanize.Bytes(uint64(size)), humanize.Bytes(free))
	}
	return nil
}

// failed blames the index's path, since the pending file's own name means nothing to the user.
func (f *PendingFile) failed(op string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: op, Path: f.path, Err: cause.Err}
	}
	return err
}

// Extend keeps the pending file's first bytes, and makes it about size bytes long, with zeros after them.
func (f *PendingFile) Extend(kept, size int64) error {
	if err := f.file.Truncate(kept); err != nil {
		return f.failed("write", err)
	}
	if err := checkSpace(f.path, size-kept); err != nil {
		return err
	}
	return f.failed("create", f.file.Truncate(size))
}

// ReadAt is safe for concurrent use.
func (f *PendingFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(p, offset)
	return n, f.failed("read", err)
}

// WriteAt is safe for concurrent use.
func (f *PendingFile) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(p, offset)
	return n, f.failed("write", err)
}

// Commit writes the catalog after the last block and gives the index its name, durably.
// Whether or not it succeeds, the pending file is then finished.
func (f *PendingFile) Commit(c *format.Catalog) error {
	defer f.Discard()
	header, err := c.WriteSections(f, format.PageAlign(c.BlocksEnd()))
	if err != nil {
		return err
	}
	if _, err := f.WriteAt(c.Front(header), 0); err != nil {
		return err
	}
	if err := f.file.Truncate(int64(header.Size)); err != nil {
		return f.failed("write", err)
	}
	if err := f.file.Sync(); err != nil {
		return f.failed("sync", err)
	}
	if err := f.publish(); err != nil {
		return err
	}
	return syncFolder(filepath.Dir(f.path))
}

func (f *PendingFile) publish() error {
	// A link never replaces a file, so it cannot lose one that appeared during the build.
	if f.replaces == nil && f.link(f.path) == nil {
		return nil
	}
	if err := f.checkVacant(); err != nil {
		return err
	}
	release, err := f.holdOld()
	if err != nil {
		return err
	}
	defer release()
	if err := f.inherit(0); err != nil {
		return err
	}
	if f.temporary == "" {
		name := temporaryName(f.path)
		if err := f.link(name); err != nil {
			return err
		}
		f.temporary = name
	}
	defer holdForRename(f.file)()
	return os.Rename(f.temporary, f.path)
}

// holdOld keeps writers out of the file that is about to be replaced. Its readers are unharmed.
func (f *PendingFile) holdOld() (release func(), err error) {
	switch {
	case f.replaces == nil:
		return KeepWritersOut(context.Background(), f.path)
	case !names(f.path, f.replaces.file):
		return nil, fmt.Errorf("%s: %w: another process has moved or replaced it meanwhile", f.path, ErrBusy)
	}
	holdForRename(f.replaces) // its owner releases it
	return func() {}, nil
}

// inherit gives the pending file the owner and the permissions of the file that it is to replace, if there is one.
func (f *PendingFile) inherit(extra fs.FileMode) error {
	old, err := os.Stat(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = copyAccess(f.file, f.path, old, extra)
	}
	return f.failed("keep the permissions of", err)
}

func (f *PendingFile) link(name string) error {
	if f.temporary == "" {
		return linkUnnamed(f.file, name)
	}
	return os.Link(f.temporary, name)
}

// Discard drops the pending file. After Commit it does nothing, so it can be deferred.
func (f *PendingFile) Discard() {
	_ = f.file.Close() // its content is either synced or unwanted
	if f.temporary != "" {
		_ = os.Remove(f.temporary) // gone already if it was renamed
	}
}
