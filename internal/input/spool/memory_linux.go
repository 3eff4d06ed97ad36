package spool

import "golang.org/x/sys/unix"

// IsInMemory reports whether a folder is on tmpfs, whose files count towards a job's limit on memory.
func IsInMemory(folder string) bool {
	var stat unix.Statfs_t
	return unix.Statfs(folder, &stat) == nil && stat.Type == unix.TMPFS_MAGIC
}
