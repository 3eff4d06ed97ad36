//go:build !linux

package store

import (
	"errors"
	"os"
)

func createUnnamed(string, os.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported }

func linkUnnamed(*os.File, string) error { return errors.ErrUnsupported }

func startWriteback(*os.File, int64, int64) {}

// Elsewhere a writer has the whole file to itself, and no byte is locked.

func locksBytesApart(*os.File) bool { return false }

func tryLockByte(*os.File, int64, bool) (bool, error) { return false, errors.ErrUnsupported }

func byteLocked(*os.File, int64) bool { return false }

// SeemsCached reports whether the file is known to be in memory, which here it never is.
func (f *File) SeemsCached() bool { return false }
