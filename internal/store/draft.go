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

// ownerAccess lets a draft's owner clear it away, even if it is to replace a read-only file.
const ownerAccess = 0o600

// A Draft is a new index that nobody can see until Commit.
type Draft struct {
	file      *os.File
	path      string
	temporary string // the draft's own name, if it has one
	force     bool
	replaces  *Locked // the file at path, if the caller has it locked
}

// CheckTarget returns the error that Create would give for the path itself, so that a long job can fail first.
func CheckTarget(path string, force bool) error {
	draft, err := newDraft(path, force)
	if err == nil {
		draft.Discard()
	}
	return err
}

// Create starts an index of about size bytes, which read as zeros. Only with force may it replace a file, whose
// owner and permissions it then keeps.
func Create(path string, size int64, force bool) (*Draft, error) {
	sweep(path)
	d, err := newDraft(path, force)
	if err != nil {
		return nil, err
	}
	if err := d.Extend(0, size); err != nil {
		d.Discard()
		return nil, err
	}
	return d, nil
}

func newDraft(path string, force bool) (*Draft, error) {
	d := &Draft{path: path, force: force}
	if err := d.checkVacant(); err != nil {
		return nil, err
	}
	mode := fs.FileMode(0o666)
	if _, err := os.Stat(path); err == nil {
		mode = ownerAccess // until it has the old file's owner
	}
	var err error
	if d.file, err = createUnnamed(filepath.Dir(path), mode); err == nil {
		claim(d.file)
	} else if d.file, d.temporary, err = createNamed(path, mode); err != nil {
		return nil, d.failed("create", err)
	}
	if err := d.inherit(ownerAccess); err != nil {
		d.Discard()
		return nil, err
	}
	return d, nil
}

func (d *Draft) checkVacant() error {
	if d.path == "" {
		return errors.New("the index needs a file name")
	}
	if info, err := os.Stat(d.path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: cannot write an index there: it is not a regular file", d.path)
	}
	switch _, err := os.Lstat(d.path); {
	case err == nil && !d.force:
		return fmt.Errorf("%s: %w; use --force to replace it", d.path, fs.ErrExist)
	case errors.Is(err, fs.ErrNotExist):
		return nil
	default:
		return err
	}
}

// checkSpace passes where the free space is unknown: a full disk still fails the write.
func checkSpace(path string, size int64) error {
	if free, known := freeSpace(filepath.Dir(path)); known && uint64(size) > free {
		return fmt.Errorf("%s: not enough disk space: it needs %s, and %s is free", path, humanize.Bytes(uint64(size)), humanize.Bytes(free))
	}
	return nil
}

// failed blames the index's path, since the draft's own name means nothing to the user.
func (d *Draft) failed(op string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: op, Path: d.path, Err: cause.Err}
	}
	return err
}

// Extend keeps the draft's first bytes, and makes it about size bytes long, with zeros after them.
func (d *Draft) Extend(kept, size int64) error {
	if err := d.file.Truncate(kept); err != nil {
		return d.failed("write", err)
	}
	if err := checkSpace(d.path, size-kept); err != nil {
		return err
	}
	return d.failed("create", d.file.Truncate(size))
}

// ReadAt is safe for concurrent use.
func (d *Draft) ReadAt(p []byte, offset int64) (int, error) {
	n, err := d.file.ReadAt(p, offset)
	return n, d.failed("read", err)
}

// WriteAt is safe for concurrent use.
func (d *Draft) WriteAt(p []byte, offset int64) (int, error) {
	n, err := d.file.WriteAt(p, offset)
	return n, d.failed("write", err)
}

// Commit writes the catalog after the last block and gives the index its name, durably.
// Whether or not it succeeds, the draft is then finished.
func (d *Draft) Commit(c *format.Catalog) error {
	defer d.Discard()
	header, err := c.WriteSections(d, format.PageAlign(c.BlocksEnd()))
	if err != nil {
		return err
	}
	if _, err := d.WriteAt(c.Front(header), 0); err != nil {
		return err
	}
	if err := d.file.Truncate(int64(header.Size)); err != nil {
		return d.failed("write", err)
	}
	if err := d.file.Sync(); err != nil {
		return d.failed("sync", err)
	}
	if err := d.publish(); err != nil {
		return err
	}
	return syncFolder(filepath.Dir(d.path))
}

func (d *Draft) publish() error {
	// A link never replaces a file, so it cannot lose one that appeared during the build.
	if d.replaces == nil && d.link(d.path) == nil {
		return nil
	}
	if err := d.checkVacant(); err != nil {
		return err
	}
	release, err := d.holdOld()
	if err != nil {
		return err
	}
	defer release()
	if err := d.inherit(0); err != nil {
		return err
	}
	if d.temporary == "" {
		name := temporaryName(d.path)
		if err := d.link(name); err != nil {
			return err
		}
		d.temporary = name
	}
	defer holdForRename(d.file)()
	return os.Rename(d.temporary, d.path)
}

// holdOld keeps writers out of the file that is about to be replaced. Its readers are unharmed.
func (d *Draft) holdOld() (release func(), err error) {
	switch {
	case d.replaces == nil:
		return KeepWritersOut(context.Background(), d.path)
	case !names(d.path, d.replaces.file):
		return nil, fmt.Errorf("%s: %w: another process has moved or replaced it meanwhile", d.path, ErrBusy)
	}
	holdForRename(d.replaces) // its owner releases it
	return func() {}, nil
}

// inherit gives the draft the owner and the permissions of the file that it is to replace, if there is one.
func (d *Draft) inherit(extra fs.FileMode) error {
	old, err := os.Stat(d.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = copyAccess(d.file, d.path, old, extra)
	}
	return d.failed("keep the permissions of", err)
}

func (d *Draft) link(name string) error {
	if d.temporary == "" {
		return linkUnnamed(d.file, name)
	}
	return os.Link(d.temporary, name)
}

// Discard drops the draft. After Commit it does nothing, so it can be deferred.
func (d *Draft) Discard() {
	_ = d.file.Close() // its content is either synced or unwanted
	if d.temporary != "" {
		_ = os.Remove(d.temporary) // gone already if it was renamed
	}
}
