package workload

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/bench/internal/files"
)

// Gzipped is the source of copies of some documents, compressed at gzip's default level.
func Gzipped(plain []string) Source {
	return func(c Collection) ([]string, error) {
		paths := make([]string, len(plain))
		for d, path := range plain {
			text, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, err = w.Write(text)
			paths[d] = filepath.Join(c.Dir, "docs", filepath.Base(path)+".gz")
			if err := errors.Join(err, w.Close(), files.Write(paths[d], packed.Bytes())); err != nil {
				return nil, err
			}
		}
		return paths, nil
	}
}
