package serve

import (
	"os"

	"github.com/rambo/rambo/engine"
)

// A table is the metadata as it was read at one time. It follows its file, since added documents bring rows.
type table struct {
	path     string      // empty if there is none
	file     os.FileInfo // just before it was read
	metadata *engine.Metadata
}

func readTable(path string) (t table, err error) {
	if t.path = path; path != "" {
		t.file, _ = os.Stat(path) // reading reports a fault better
		t.metadata, err = engine.ReadMetadata(path)
	}
	return t, err
}

// stale is false for a pipe, which cannot be read again, and for a file that has gone.
func (t *table) stale() bool {
	if t.path == "" {
		return false
	}
	now, err := os.Stat(t.path)
	return err == nil && now.Mode().IsRegular() &&
		(!os.SameFile(now, t.file) || now.Size() != t.file.Size() || !now.ModTime().Equal(t.file.ModTime()))
}
