package store

// Where a file cannot be created without a name, as on NFS, a killed process leaves its pending file behind. A live one
// is locked, so the next one in that folder can tell which to clear away.

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/rambo/rambo/format"
)

// abandonedAfter is longer than clusters let a job run, let alone pause.
const abandonedAfter = 30 * 24 * time.Hour

var temporaryPattern = regexp.MustCompile(`^\.rambo-(?:([0-9a-f]{8})-([0-9a-f]{8})-)?[A-Z2-7]{12}\.tmp$`)

// tags returns what a pending file's name says of its index and its machine.
func tags(path string) (index, host string) {
	tag := func(name string) string { return fmt.Sprintf("%08x", uint32(format.Checksum([]byte(name)))) }
	hostname, _ := os.Hostname() // an empty one will do
	return tag(filepath.Base(path)), tag(hostname)
}

func temporaryName(path string) string {
	index, host := tags(path)
	return filepath.Join(filepath.Dir(path), fmt.Sprintf(".rambo-%s-%s-%s.tmp", index, host, rand.Text()[:12]))
}

// claim marks a pending file as live, and reports whether it came before any sweep. The lock is shared, since readers
// may come as soon as the pending file has the index's name.
func claim(pending *os.File) bool {
	locked, err := tryLock(pending, false)
	return locked || err != nil
}

func createNamed(path string, mode fs.FileMode) (*os.File, string, error) {
	for {
		name := temporaryName(path)
		file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return nil, "", err
		}
		if claim(file) {
			if _, err := os.Lstat(name); !os.IsNotExist(err) {
				return file, name, nil
			}
		}
		_ = file.Close() // it is empty, and a sweep has taken it
	}
}

// sweep removes the dead pending files beside path, as far as it can. Some clusters' locks do not reach across machines,
// so a free lock counts only for a file of this machine or of this very index: another may be a shard that is being built.
func sweep(path string) {
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return
	}
	defer folder.Close()
	index, host := tags(path)
	for err == nil {
		var entries []string
		entries, err = folder.Readdirnames(1024)
		for _, entry := range entries {
			if match := temporaryPattern.FindStringSubmatch(entry); match != nil {
				removeIfDead(filepath.Join(folder.Name(), entry), match[1] == index || match[2] == host)
			}
		}
	}
}

func removeIfDead(name string, trustLock bool) {
	info, err := os.Lstat(name)
	if err != nil || !info.Mode().IsRegular() {
		return
	}
	file, err := os.OpenFile(name, os.O_RDWR, 0)
	if err != nil {
		return
	}
	free, err := tryLock(file, true)
	defer holdForRename(file)()
	if free && trustLock || (free || lacksLocks(err)) && time.Since(info.ModTime()) > abandonedAfter {
		_ = os.Remove(name) // it costs only room
	}
}
