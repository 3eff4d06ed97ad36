package main

import (
	"crypto/sha256"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

func writeFile(path string, data []byte) string {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, data, 0o644))
	return path
}

func writeJSON[T any](path string, value T) {
	writeFile(path, append(must(json.MarshalIndent(value, "", " ")), '\n'))
}

func parseJSON[T any](text []byte) (value T) {
	check(json.Unmarshal(text, &value))
	return value
}

// eachFile opens every file at or under path.
func eachFile(path string, use func(*os.File)) {
	check(filepath.WalkDir(path, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			file := must(os.Open(path))
			defer file.Close()
			use(file)
		}
		return err
	}))
}

func sizeOf(path string) (size int64) {
	eachFile(path, func(f *os.File) { size += must(f.Stat()).Size() })
	return size
}

func digest(path string) string {
	sum := sha256.New()
	eachFile(path, func(f *os.File) { must(io.Copy(sum, f)) })
	return string(sum.Sum(nil))
}

// warm brings files into the page cache.
func warm(paths ...string) {
	for _, path := range paths {
		eachFile(path, func(f *os.File) { must(io.Copy(io.Discard, f)) })
	}
}

// evict drops files from the page cache, which needs no privileges. Dirty pages would stay, hence the sync.
func evict(path string) {
	eachFile(path, func(f *os.File) {
		check(f.Sync())
		check(unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED))
	})
}
