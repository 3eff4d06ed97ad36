package stream

import "os"

// OpenFile opens a file.
func OpenFile(path string) (*os.File, error) { return os.Open(path) }
