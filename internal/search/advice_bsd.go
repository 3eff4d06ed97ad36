//go:build unix && !linux

package search

func setHugePages([]byte, bool) {}
