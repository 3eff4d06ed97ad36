package source

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/naming"
)

var (
	// These lie beside sequences, and some could pass for a protein.
	strayStems      = strings.Fields("readme license licence copying changelog md5sums sha256sums")
	strayExtensions = strings.Fields(".fai .gzi .dict .amb .ann .md5 .sha256 .rambo")
)

// A Verdict is what a file's name says of it.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota // the content decides
	Stray
	Document // even if it cannot be read, so that the fault is reported
	Archive
)

// Judge goes by the file's own name.
func Judge(path string, alphabet format.Alphabet) Verdict {
	stem, extension := naming.Split(path)
	text := alphabet == format.Text
	switch {
	case isHidden(filepath.Base(path)):
		return Stray
	case naming.IsArchive(extension):
		return Archive
	case text && slices.Contains(naming.TextExtensions, extension):
		return Document
	case !text && (slices.Contains(naming.SequenceExtensions, extension) || slices.Contains(naming.ReadExtensions, extension)):
		return Document
	case slices.Contains(strayExtensions, extension), !text && slices.Contains(strayStems, strings.ToLower(stem)):
		return Stray
	}
	return Unknown
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." && name != ".." || name == "__MACOSX"
}

// IsWithinHidden reports whether a path in an archive leads through a hidden folder.
func IsWithinHidden(path string) bool { return slices.ContainsFunc(strings.Split(path, "/"), isHidden) }
