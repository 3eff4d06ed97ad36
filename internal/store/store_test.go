package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rambo/rambo/format"
)

func oneDocument(name string) *format.Catalog {
	c := &format.Catalog{Parameters: format.Parameters{
		Scheme: format.Scheme{Alphabet: format.DNA, Hashing: format.Independent, K: 31, Hashes: 1}, Layout: format.Auto,
	}}
	c.Documents.Append(name, 0)
	block := format.Block{Offset: format.DataStart, Range: 1 << 20, Cells: 1, Entry: true, Checksums: []uint64{0}}
	c.Tables = []format.Table{{Fill: 0.5, Blocks: []format.Block{block}, Ones: []uint64{0}}}
	c.Tables[0].Place([]uint32{0})
	return c
}

func write(path, name string, force bool) error {
	pending, err := Create(path, 0, force)
	if err != nil {
		return err
	}
	return pending.Commit(oneDocument(name))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newIndex(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.rambo")
	must(t, write(path, "old", false))
	return path
}

// expectOnly checks that the index holds that document, and that nothing lies beside it.
func expectOnly(t *testing.T, path, name string) {
	t.Helper()
	f, err := Open(path)
	must(t, err)
	if got := string(f.Documents.Name(0)); got != name {
		t.Errorf("the index holds %q, want %q", got, name)
	}
	must(t, f.Close())
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestReplacingNeedsForce(t *testing.T) {
	path := newIndex(t)
	if err := write(path, "new", false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("without force: %v", err)
	}
	expectOnly(t, path, "old")
	must(t, write(path, "new", true))
	expectOnly(t, path, "new")
}

func TestCommitSparesAFileThatAppeared(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	pending, err := Create(path, 0, false)
	must(t, err)
	must(t, write(path, "first", false))
	if err := pending.Commit(oneDocument("second")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	expectOnly(t, path, "first")
}

// This is the way of file systems that have no unnamed files.
func TestANamedPendingFileLeavesNoTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	for _, name := range []string{"first", "second"} {
		file, temporary, err := createNamed(path, 0o666)
		must(t, err)
		must(t, (&PendingFile{file: file, path: path, temporary: temporary, force: true}).Commit(oneDocument(name)))
		expectOnly(t, path, name)
	}
}

func TestCheckApartSeesThroughLinks(t *testing.T) {
	path, other := newIndex(t), newIndex(t)
	must(t, os.Link(path, other+".link"))
	if apart, same := CheckApart(path, other), CheckApart(path, other, other+".link"); apart != nil || same == nil {
		t.Errorf("another file: %v; the same one: %v", apart, same)
	}
}

func TestCreateRefuses(t *testing.T) {
	path := newIndex(t)
	for _, test := range []struct {
		path string
		size int64
		want string
	}{
		{path, 1 << 60, "not enough disk space"},
		{filepath.Dir(path), 0, "not a regular file"},
		{filepath.Join(path+".d", "y.rambo"), 0, "y.rambo"},
		{"", 0, "needs a file name"},
	} {
		if _, err := Create(test.path, test.size, true); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("Create(%q, %d) = %v, want %q", test.path, test.size, err, test.want)
		}
	}
	expectOnly(t, path, "old")
}

func TestReadOnlyFileOpens(t *testing.T) {
	path := newIndex(t)
	must(t, os.Chmod(path, 0o444))
	expectOnly(t, path, "old")
}

func TestGuardTurnsABusErrorIntoAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not truncate a mapped file")
	}
	path := newIndex(t)
	f, err := Open(path)
	must(t, err)
	must(t, os.Truncate(path, 0))
	err = Guard(func() error { return errors.New(string(f.Documents.Name(0))) })
	if !errors.Is(err, format.ErrTruncated) {
		t.Errorf("got %v", err)
	}
	must(t, f.Close())
}
