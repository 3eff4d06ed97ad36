package input

import (
	"errors"
	"fmt"
	"io/fs"
)

// An Error is a fault in one input. A full temporary folder or a cancelled context is not one.
type Error struct {
	Path  string
	Place string // such as "line 7" or "offset 512"; empty if the fault is the whole file's
	Err   error
}

func (e *Error) Error() string {
	path := e.Path
	if path == stdin {
		path = "standard input"
	}
	if e.Place == "" {
		return fmt.Sprintf("%s: %v", path, e.Err)
	}
	return fmt.Sprintf("%s: %s: %v", path, e.Place, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// fileError drops the system call's name and the second mention of the path.
func fileError(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &Error{Path: path, Err: err}
}

func lineError(path string, line int, cause string, args ...any) error {
	return &Error{Path: path, Place: fmt.Sprint("line ", line), Err: fmt.Errorf(cause, args...)}
}

func offsetError(path string, offset int64, cause string, args ...any) error {
	return &Error{Path: path, Place: fmt.Sprint("offset ", offset), Err: fmt.Errorf(cause, args...)}
}

func binaryError(path string, line int, found byte) error {
	if found == escape {
		return lineError(path, line, "terminal colour codes, as from grep --color=always; save the file without them")
	}
	return lineError(path, line, "binary data (byte 0x%02x) where text should be; the file may be damaged", found)
}
