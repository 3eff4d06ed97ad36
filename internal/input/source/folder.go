package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/seq"
	"github.com/rambo/rambo/internal/input/stream"
)

// A walker lists the files in a folder and beneath it. It follows links, except back to a folder above.
type walker struct {
	*resolver
	files   []string
	special map[string]bool // pipes and devices, which must not be opened just for a look
}

// readFolder returns the documents of a folder. Its archives count only if it has no others, since they are often
// what the rest was unpacked from.
func (r *resolver) readFolder(folder string, info os.FileInfo) ([]string, error) {
	w := walker{resolver: r, special: map[string]bool{}}
	if err := w.walk(folder, []os.FileInfo{info}); err != nil {
		return nil, err
	}
	var archives, others []string
	for _, path := range w.files {
		if Judge(path, r.cfg.Alphabet) == Archive {
			archives = append(archives, path)
		} else {
			others = append(others, path)
		}
	}
	documents := r.chooser.Choose(others, w.isDocument)
	switch {
	case len(documents) == 0:
		return archives, nil
	case len(archives) > 0:
		r.cfg.Warnf("passed over archives that lie among other documents, such as %s (%d in all); name them to have them read", archives[0], len(archives))
	}
	return documents, nil
}

func (w *walker) walk(folder string, above []os.FileInfo) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return w.cfg.Tolerate(fault.File(folder, err))
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if path == fault.Stdin {
			path = "." + string(filepath.Separator) + path
		}
		kind := entry.Type()
		var info os.FileInfo
		if kind&(fs.ModeSymlink|fs.ModeDir) != 0 {
			if info, err = os.Stat(path); err == nil {
				kind = info.Mode().Type()
			} else {
				kind = 0 // a broken link gets the error or the notice that its name calls for
			}
		}
		switch {
		case isHidden(entry.Name()), kind.IsDir() && slices.ContainsFunc(above, func(a os.FileInfo) bool { return os.SameFile(a, info) }):
			w.chooser.PassOver(path)
		case kind.IsDir():
			if err := w.walk(path, append(above, info)); err != nil {
				return err
			}
		default:
			if w.files = append(w.files, path); !kind.IsRegular() {
				w.special[path] = true
			}
		}
	}
	return nil
}

// isDocument goes by the name where that is plain, and otherwise by the content.
// A file that cannot be read counts, so that the fault is reported.
func (w *walker) isDocument(path string) bool {
	if verdict := Judge(path, w.cfg.Alphabet); verdict != Unknown || w.special[path] {
		return verdict == Document
	}
	s, err := stream.Open(path, stream.Options{Windows: w.cfg.Windows})
	if err != nil {
		return !errors.Is(err, fault.ErrForeign) && !errors.Is(err, fs.ErrNotExist)
	}
	defer s.Close()
	if text := w.cfg.Alphabet == format.Text; text || s.Kind == stream.Graph {
		return text == (s.Kind == stream.Text)
	}
	records, err := seq.NewRecords(s, seq.Options{Alphabet: w.cfg.Alphabet, Doubtful: true})
	if err == nil {
		err = records.Next()
	}
	return !errors.Is(err, fault.ErrForeign) && !errors.Is(err, io.EOF)
}
