//go:build !windows

package stream

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// OpenFile spares the five system calls with which os.Open finds that a file cannot be polled.
func OpenFile(path string) (*os.File, error) {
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
