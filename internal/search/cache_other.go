//go:build unix && !linux

package search

func setHugePages([]byte, bool) {}

func seemsCached([]byte) bool { return false }
