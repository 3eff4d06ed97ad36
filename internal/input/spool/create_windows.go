package spool

import (
	"cmp"
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// createTemporary returns a file that the system deletes when it is closed or its process ends.
func createTemporary(folder string) (*os.File, error) {
	path := filepath.Join(cmp.Or(folder, os.TempDir()), "rambo-spool-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
