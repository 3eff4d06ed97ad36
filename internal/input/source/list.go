package source

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/input/table"
)

// A lister splits the rows of one list and finds their files.
type lister struct {
	*resolver
	path    string
	decoder table.Decoder
	heading *heading          // nil if the list has none
	named   map[string]int    // for each of its names, the source
	owners  map[string]string // for each file of a named row, that name
	joined  []string          // the names that are on several rows
	warned  bool              // of a file with two owners
}

// addList reads a list: on each row a path, or a name and then paths.
func (r *resolver) addList(path string) error {
	if path == fault.Stdin {
		if err := r.claimStdin(); err != nil {
			return err
		}
	}
	s, err := stream.OpenText(path)
	if err != nil {
		return err
	}
	defer s.Close()
	l := r.newLister(path)
	return l.eachEntry(s.Buffer, func(name string, paths []string, line int) error {
		err := l.addEntry(name, paths, line)
		if _, isFault := errors.AsType[*fault.Error](err); isFault {
			return r.cfg.Tolerate(fault.AtLine(path, line, "%w", err))
		}
		if err != nil {
			return fault.AtLine(path, line, "%w", err)
		}
		return nil
	})
}

func (r *resolver) newLister(path string) *lister {
	const advice = "name its code page with --list-encoding, such as windows-1251, or save it as UTF-8"
	return &lister{resolver: r, path: path, decoder: table.Decoder{Path: path, Advice: advice, Warn: r.cfg.Warn}, named: map[string]int{}, owners: map[string]string{}}
}

// refuseSequences spares reading a whole file of them as rows.
func (l *lister) refuseSequences(in *stream.Buffer) error {
	lines := strings.Split(strings.TrimSpace(string(in.Head())), "\n")
	switch first := lines[0]; {
	case strings.HasPrefix(first, ">") && !l.isFile(first):
		return fault.AtLine(l.path, in.Line, "this is FASTA, not a list of files")
	case strings.HasPrefix(first, "@") && len(lines) > 2 && strings.HasPrefix(lines[2], "+") && !l.isFile(first):
		return fault.AtLine(l.path, in.Line, "this is FASTQ, not a list of files")
	}
	return nil
}

func (l *lister) readRows(in *stream.Buffer) ([]table.RawRow, error) {
	if err := l.refuseSequences(in); err != nil {
		return nil, err
	}
	rows, err := table.AllRows(in)
	if err != nil {
		return nil, err
	}
	if l.cfg.Encoding == nil || !slices.ContainsFunc(rows, func(r table.RawRow) bool { return !utf8.ValidString(r.Text) }) {
		return rows, nil
	}
	for i, r := range rows {
		if rows[i].Text, err = l.cfg.Encoding.NewDecoder().String(r.Text); err != nil || strings.ContainsRune(rows[i].Text, utf8.RuneError) {
			return nil, fault.AtLine(l.path, r.Line, "the row is not in the encoding that --list-encoding names")
		}
	}
	return rows, nil
}

// eachEntry visits each row's name, which may be empty, and its paths as they are written.
func (l *lister) eachEntry(in *stream.Buffer, visit func(name string, paths []string, line int) error) error {
	rows, err := l.readRows(in)
	if err != nil {
		return err
	}
	rows = rows[l.findHeading(rows):]
	cells := make([][]string, len(rows))
	for i, r := range rows {
		if cells[i], _ = l.cells(r.Text); l.heading != nil && slices.Equal(cells[i], l.heading.titles) {
			cells[i] = nil // sheets joined by cat
		}
	}
	if l.heading != nil {
		l.findShared(cells)
	}
	entries := 0
	for i, r := range rows {
		name, paths := l.entry(cells[i])
		if name == "" && len(paths) == 0 {
			continue
		}
		entries++
		if name, err = l.decoder.Decode(name, r.Line); err == nil {
			err = visit(name, paths, r.Line)
		}
		if err != nil {
			return err
		}
	}
	l.report(entries)
	return nil
}

func (l *lister) entry(cells []string) (name string, paths []string) {
	switch filled := table.Filled(cells); {
	case len(filled) == 0:
		return "", nil
	case l.heading != nil:
		name, paths = l.arrange(cells)
	case len(filled) == 1, l.cfg.Pairs && hasExtension(filled[0]):
		paths = filled
	default:
		name, paths = filled[0], slices.DeleteFunc(filled[1:], l.isMissing)
	}
	if len(paths) > 1 {
		paths = slices.DeleteFunc(paths, func(path string) bool { return path == fault.Stdin })
	}
	if len(paths) == 0 && hasExtension(name) {
		return "", []string{name}
	}
	return name, paths
}

func (l *lister) report(entries int) {
	if l.heading != nil && len(l.heading.unused) > 0 {
		l.cfg.Warnf("%s: passed over the columns %q: neither names nor paths", l.path, slices.Sorted(maps.Keys(l.heading.unused)))
	}
	if len(l.joined) > 0 {
		l.cfg.Warnf("%s: rows with the same name were joined into one document, as for %q", l.path, l.joined[0])
	}
	if entries == 0 {
		l.cfg.Warnf("the list %s is empty", l.path)
	}
}

// addEntry returns a *fault.Error for a fault of a listed file, and another error for a fault of the list.
func (l *lister) addEntry(name string, written []string, line int) error {
	paths := make([]string, len(written))
	for i, cell := range written {
		var found bool
		switch paths[i], found = l.locate(cell); {
		case found:
		case !utf8.ValidString(cell):
			return fault.File(paths[i], fmt.Errorf("%w (the list's encoding is not UTF-8: %s)", fs.ErrNotExist, l.decoder.Advice))
		case l.heading == nil && name == "" && strings.Contains(cell, " "):
			return fault.File(paths[i], fmt.Errorf("%w (a name and its paths are separated by tabs)", fs.ErrNotExist))
		}
	}
	const nameFirst = "the first of several fields is the document's name, but %s is a file; put a name before it, or give --pairs"
	switch {
	case len(paths) == 0:
		return fault.File(name, errors.New("the row has no file"))
	case name == "" && len(paths) > 1 && !l.cfg.Pairs:
		return fmt.Errorf(nameFirst, paths[0])
	case name == "":
		for _, path := range paths {
			if err := l.addUnnamed(path); err != nil {
				return err
			}
		}
		return nil
	}
	// Two reads files and no name would otherwise lose the first in silence.
	if hasExtension(name) {
		if first, isFile := l.locate(name); isFile && filepath.Base(first) != filepath.Base(paths[0]) {
			return fmt.Errorf(nameFirst, first)
		}
	}
	return l.addNamed(name, paths, line)
}

func (l *lister) addNamed(name string, paths []string, line int) error {
	if err := fault.CheckName(len(name)); err != nil {
		return err
	}
	i, again := l.named[name]
	if l.taken[name] && (!again || l.heading == nil) {
		return fmt.Errorf("the name %q is used twice; put all of a document's paths on one line, or in one list under a heading such as sample,path", name)
	}
	var files []string
	for _, path := range paths {
		expanded, err := l.expand(path)
		if err != nil {
			return err
		}
		files = append(files, expanded...)
	}
	if again {
		l.joined = append(l.joined, name)
	} else {
		i = len(l.sources)
		l.sources, l.named[name], l.taken[name] = append(l.sources, Source{Name: name, Named: true}), i, true
	}
	for _, file := range files {
		switch owner := l.owners[file]; {
		case owner == name:
			l.cfg.Warnf("%s is given more than once for %q, and is read once", file, name)
			continue
		case owner != "" && len(files) > 1 && !l.warned:
			l.warned = true
			l.cfg.Warnf("%v", fault.AtLine(l.path, line, "%s is part of both %q and %q; if it is a reference, leave it out", file, owner, name))
		}
		l.owners[file], l.sources[i].Paths = name, append(l.sources[i].Paths, file)
	}
	return nil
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
		if beside := filepath.Join(filepath.Dir(l.path), path); !filepath.IsAbs(path) && beside != fault.Stdin && l.exists(beside) {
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
