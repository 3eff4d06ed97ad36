package source

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/naming"
	"github.com/rambo/rambo/internal/input/stream"
)

// addList reads a list: on each line a path, or a name and then paths.
func (r *resolver) addList(list string) error {
	if list == fault.Stdin {
		if err := r.claimStdin(); err != nil {
			return err
		}
	}
	l := lister{statCache: &r.statCache, folder: filepath.Dir(list)}
	entries := 0
	s, err := stream.OpenText(list)
	if err != nil {
		return err
	}
	defer s.Close()
	err = s.EachLine(func(line []byte, number int) error {
		fields := l.fields(string(line))
		if len(fields) == 0 {
			return nil
		}
		entries++
		err := r.addEntry(&l, fields)
		if _, isFault := errors.AsType[*fault.Error](err); isFault {
			return r.cfg.Tolerate(fault.AtLine(list, number, "%w", err))
		}
		if err != nil {
			return fault.AtLine(list, number, "%w", err)
		}
		return nil
	})
	if len(l.unused) > 0 {
		r.cfg.Warnf("%s: passed over the columns %q: neither names nor paths", list, slices.Sorted(maps.Keys(l.unused)))
	}
	if err == nil && entries == 0 {
		r.cfg.Warnf("the list %s is empty", list)
	}
	return err
}

// addEntry returns a *fault.Error for a fault of a listed file, and another error for a fault of the list.
func (r *resolver) addEntry(l *lister, fields []string) error {
	if len(fields) == 1 {
		path, found := l.locate(fields[0])
		if !found && strings.HasPrefix(path, ">") {
			return errors.New("this is FASTA, not a list of files")
		}
		if !found && strings.Contains(path, " ") {
			return fault.File(path, fmt.Errorf("%w (a name and its paths are separated by tabs)", fs.ErrNotExist))
		}
		return r.addUnnamed(path)
	}
	source := Source{Name: string(charset.ToUTF8([]byte(fields[0])))}
	if err := fault.CheckName(len(source.Name)); err != nil {
		return err
	}
	if r.taken[source.Name] {
		return fmt.Errorf("the name %q is used twice; put all of a document's paths on one line", source.Name)
	}
	// Two reads files and no name would otherwise lose the first in silence.
	if _, extension := naming.Split(fields[0]); naming.IsFormatExtension(extension) {
		first, isFile := l.locate(fields[0])
		if second, _ := l.locate(fields[1]); isFile && filepath.Base(first) != filepath.Base(second) {
			return fmt.Errorf("the first of several fields is the document's name, but %s is a file; put a name before it", first)
		}
	}
	for _, field := range fields[1:] {
		path, _ := l.locate(field)
		files, err := r.expand(path)
		if err != nil {
			return err
		}
		source.Paths = append(source.Paths, files...)
	}
	r.sources, r.taken[source.Name] = append(r.sources, source), true
	return nil
}

// A lister splits the lines of one list and finds their files.
type lister struct {
	*statCache
	folder string

	started    bool            // a line with cells has gone by
	titles     []string        // nil unless the first such line was a heading
	separator  rune            // the heading's
	nameColumn int             // -1 for none
	unused     map[string]bool // titles of the columns whose cells were passed over
}

// locate looks for a relative path beside the list, and then in the working folder.
// If there is no such file, it returns the path as written.
func (l *lister) locate(written string) (path string, found bool) {
	if written == fault.Stdin {
		return written, true
	}
	decoded := string(charset.ToUTF8([]byte(written)))
	// The list may come from another system, with its own separator and its own way to write accents.
	slashed := strings.ReplaceAll(decoded, `\`, "/")
	for _, path := range slices.Compact([]string{written, decoded, slashed, norm.NFC.String(slashed), norm.NFD.String(slashed)}) {
		if beside := filepath.Join(l.folder, path); !filepath.IsAbs(path) && beside != fault.Stdin && l.exists(beside) {
			return beside, true
		}
		if l.exists(path) {
			return path, true
		}
	}
	return decoded, false
}

func (l *lister) isFile(written string) bool {
	_, found := l.locate(written)
	return found
}

func (l *lister) exists(path string) bool {
	_, err := l.stat(path)
	return err == nil || errors.Is(err, fs.ErrPermission)
}
