//go:build !windows

package spool

import (
	"errors"
	"os"
)

// createTemporary returns a file that has no name, and so cannot be left behind.
func createTemporary(folder string) (*os.File, error) {
	file, err := os.CreateTemp(folder, "rambo-spool-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
