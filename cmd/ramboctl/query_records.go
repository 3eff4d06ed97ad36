package main

// The files of --matched and --unmatched.

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/pack"
)

type recordFiles []io.Closer // in the order to close them

// createRecordFiles sets the writers of the options. It refuses a file that the command also reads or writes otherwise.
func (q *queryCommand) createRecordFiles(indexes []string, sources []engine.Source) (files recordFiles, err error) {
	paths := slices.Concat(q.matched, q.unmatched)
	taken := append(slices.Clone(indexes), q.metadata)
	for _, s := range sources {
		if s.Text == nil {
			taken = append(taken, s.Name)
		}
	}
	for _, path := range paths {
		if path == "-" {
			return nil, usageError{errors.New("--matched and --unmatched need a file, since standard output has the answers")}
		}
		if inUse(path, taken) {
			return nil, usageError{fmt.Errorf("%s cannot take --matched or --unmatched queries: the command has another use for that file", path)}
		}
		taken = append(taken, path)
	}
	var writers []io.Writer
	for _, path := range paths {
		file, err := os.Create(path)
		if err != nil {
			return nil, errors.Join(err, files.close())
		}
		packer, err := pack.NewWriter(file, path)
		if err != nil {
			return nil, errors.Join(err, file.Close(), files.close())
		}
		files, writers = append(files, packer, file), append(writers, packer)
	}
	q.options.Matched, q.options.Unmatched = writers[:len(q.matched)], writers[len(q.matched):]
	return files, nil
}

// inUse reports whether writing to path would spoil one of the taken files, or a standard stream.
func inUse(path string, taken []string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return slices.ContainsFunc(taken, func(other string) bool {
			return filepath.Base(other) == filepath.Base(path) && sameFile(filepath.Dir(other), filepath.Dir(path))
		})
	}
	if !info.Mode().IsRegular() { // such as /dev/null
		return false
	}
	for _, stream := range []*os.File{os.Stdin, os.Stdout} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			return true
		}
	}
	return slices.ContainsFunc(taken, func(other string) bool { return sameFile(other, path) })
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func (f recordFiles) close() (err error) {
	for _, closer := range f {
		err = errors.Join(err, closer.Close())
	}
	return err
}
