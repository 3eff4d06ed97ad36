package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/naming"
	"github.com/rambo/rambo/internal/input/seq"
	"github.com/rambo/rambo/internal/input/stream"
)

var (
	// These lie beside sequences, and some could pass for a protein.
	strayStems      = strings.Fields("readme license licence copying changelog md5sums sha256sums")
	strayExtensions = strings.Fields(".fai .gzi .dict .amb .ann .md5 .sha256 .rambo")
	// These hold reads that were surely meant to be indexed, so they get an error rather than a notice.
	readExtensions = strings.Fields(".bam .cram .sam .sra")
)

// walk appends the documents in a folder and beneath it. It follows links, except back to a folder above.
func (r *resolver) walk(files []string, folder string, above []os.FileInfo) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return files, r.cfg.Tolerate(fault.File(folder, err))
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if path == fault.Stdin {
			path = "." + string(filepath.Separator) + path
		}
		if strings.HasPrefix(entry.Name(), ".") {
			r.strays = append(r.strays, path)
			continue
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
		case kind.IsDir() && !slices.ContainsFunc(above, func(a os.FileInfo) bool { return os.SameFile(a, info) }):
			if files, err = r.walk(files, path, append(above, info)); err != nil {
				return files, err
			}
		case !kind.IsDir() && isDocument(path, kind.IsRegular(), r.cfg):
			files = append(files, path)
		default:
			r.strays = append(r.strays, path)
		}
	}
	return files, nil
}

// isDocument goes by the name where that is plain, and otherwise by the content.
// A file that cannot be read counts, so that the fault is reported.
func isDocument(path string, regular bool, cfg *Config) bool {
	stem, extension := naming.Split(path)
	text := cfg.Alphabet == format.Text
	switch {
	case text && slices.Contains(naming.TextExtensions, extension):
		return true
	case !text && (slices.Contains(naming.SequenceExtensions, extension) || slices.Contains(readExtensions, extension)):
		return true
	case !regular, slices.Contains(strayExtensions, extension), !text && slices.Contains(strayStems, strings.ToLower(stem)):
		return false
	}
	s, err := stream.Open(path, stream.Options{Windows: cfg.Windows})
	if err != nil {
		return !errors.Is(err, fault.ErrForeign) && !errors.Is(err, fs.ErrNotExist)
	}
	defer s.Close()
	if text || s.Kind == stream.Graph {
		return text == (s.Kind == stream.Text)
	}
	records, err := seq.NewRecords(s, seq.Options{Alphabet: cfg.Alphabet})
	if err == nil {
		err = records.Next()
	}
	return !errors.Is(err, fault.ErrForeign) && !errors.Is(err, io.EOF)
}

// reportStrays names the files passed over. Those of one extension share a line when they are many.
func (r *resolver) reportStrays() {
	const many = 5
	byExtension := map[string]int{}
	for _, path := range r.strays {
		_, extension := naming.Split(path)
		byExtension[extension]++
	}
	for _, path := range r.strays {
		switch _, extension := naming.Split(path); {
		case extension == "" || byExtension[extension] > 0 && byExtension[extension] <= many:
			r.cfg.Warnf("passed over %s: not a document", path)
		case byExtension[extension] > many:
			r.cfg.Warnf("passed over %s and %d more %s files: not documents", path, byExtension[extension]-1, extension)
			byExtension[extension] = 0
		}
	}
	r.strays = nil
}
