//go:build !windows

package input

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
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

// openToRead spares the five system calls with which os.Open finds that a file cannot be polled.
func openToRead(path string) (*os.File, error) {
	for {
		fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
		if err == nil {
			return os.NewFile(uintptr(fd), path), nil
		}
		if !errors.Is(err, unix.EINTR) {
			return nil, err
		}
	}
}
