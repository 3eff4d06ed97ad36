// Package pack compresses output as its file's name asks.
package pack

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/biogo/hts/bgzf"
	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// NewWriter returns a writer to w that compresses by the extension of name, or not at all if it is none that
// inputs can have. Closing it ends the compressed stream, and leaves w open.
func NewWriter(w io.Writer, name string) (io.WriteCloser, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz", ".gzip":
		return gzip.NewWriter(w), nil
	case ".bgz", ".bgzf":
		return bgzf.NewWriter(w, 1), nil
	case ".zst", ".zstd":
		return zstd.NewWriter(w, zstd.WithZeroFrames(true))
	case ".xz":
		return xz.NewWriter(w)
	case ".bz2", ".bzip2":
		return bzip2.NewWriter(w, nil)
	}
	return plain{w}, nil
}

type plain struct{ io.Writer }

func (plain) Close() error { return nil }
