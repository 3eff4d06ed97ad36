//go:build !linux

package spool

// IsInMemory reports false, since only Linux commonly keeps temporary files in memory.
func IsInMemory(string) bool { return false }
