// Package spool keeps data in temporary files that cannot be left behind.
package spool

import (
	"fmt"
	"io"
	"os"
	"sync"
)

const copySize = 64 << 10

var buffers = sync.Pool{New: func() any { return new([copySize]byte) }}

// A File is a temporary file that is written at its end and read anywhere.
// The file is made by the first write, and goes with the process, however that ends.
type File struct {
	Folder  string
	file    *os.File
	flushed int64
	pending []byte
}

// An Extent is a stretch of a spool.
type Extent struct{ Start, End int64 }

// Size returns the bytes written so far.
func (s *File) Size() int64 { return s.flushed + int64(len(s.pending)) }

// Write appends p.
func (s *File) Write(p []byte) (int, error) {
	if s.pending = append(s.pending, p...); len(s.pending) < 4*copySize {
		return len(p), nil
	}
	return len(p), s.Flush()
}

// Flush puts what is pending into the file.
func (s *File) Flush() (err error) {
	if s.file == nil {
		if s.file, err = createTemporary(s.Folder); err != nil {
			return spoolError(err)
		}
	}
	err = s.Overwrite(s.pending, s.flushed)
	s.flushed, s.pending = s.Size(), s.pending[:0]
	return err
}

// Overwrite replaces bytes at offset. It needs a Flush before it.
func (s *File) Overwrite(p []byte, offset int64) error {
	_, err := s.file.WriteAt(p, offset)
	return spoolError(err)
}

// Rewind forgets all from offset on.
func (s *File) Rewind(offset int64) {
	s.flushed = min(s.flushed, offset)
	s.pending = s.pending[:offset-s.flushed]
}

// Load fills p. Once writing is over, it is safe for concurrent use.
func (s *File) Load(p []byte, offset int64) error {
	if inFile := min(int64(len(p)), s.flushed-offset); inFile > 0 {
		if _, err := s.file.ReadAt(p[:inFile], offset); err != nil {
			return spoolError(err)
		}
		p, offset = p[inFile:], offset+inFile
	}
	if len(p) > 0 {
		copy(p, s.pending[offset-s.flushed:])
	}
	return nil
}

// ReadAt is Load as an io.ReaderAt.
func (s *File) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 || offset >= s.Size() {
		return 0, io.EOF
	}
	n := int(min(int64(len(p)), s.Size()-offset))
	if err := s.Load(p[:n], offset); err != nil || n == len(p) {
		return n, err
	}
	return n, io.EOF
}

// CopyTo writes a stretch to w.
func (s *File) CopyTo(w io.Writer, e Extent) error {
	chunk := buffers.Get().(*[copySize]byte)
	defer buffers.Put(chunk)
	for at := e.Start; at < e.End; at += copySize {
		part := chunk[:min(copySize, e.End-at)]
		if err := s.Load(part, at); err != nil {
			return err
		}
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// Close gives back the space.
func (s *File) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

func spoolError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("a temporary file failed (--temp-dir moves them): %w", err)
}
