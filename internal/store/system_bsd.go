//go:build unix && !linux

package store

import (
	"os"

	"golang.org/x/sys/unix"
)

func blockSize(stat *unix.Statfs_t) uint64 { return uint64(stat.Bsize) }

func copyACL(*os.File, string) error { return nil }
