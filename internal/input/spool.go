package input

import (
	"fmt"
	"io"
	"os"
)

// A spool is a temporary file that is written at its end and read anywhere.
// The file is made by the first write, and goes with the process, however that ends.
type spool struct {
	folder  string
	file    *os.File
	flushed int64
	pending []byte
}

// An extent is a stretch of a spool.
type extent struct{ start, end int64 }

func (s *spool) size() int64 { return s.flushed + int64(len(s.pending)) }

func (s *spool) Write(p []byte) (int, error) {
	if s.pending = append(s.pending, p...); len(s.pending) < 4*chunkSize {
		return len(p), nil
	}
	return len(p), s.flush()
}

func (s *spool) flush() (err error) {
	if s.file == nil {
		if s.file, err = createTemporary(s.folder); err != nil {
			return spoolError(err)
		}
	}
	err = s.overwrite(s.pending, s.flushed)
	s.flushed, s.pending = s.size(), s.pending[:0]
	return err
}

// overwrite needs a flush before it.
func (s *spool) overwrite(p []byte, offset int64) error {
	_, err := s.file.WriteAt(p, offset)
	return spoolError(err)
}

// rewind forgets all from offset on.
func (s *spool) rewind(offset int64) {
	s.flushed = min(s.flushed, offset)
	s.pending = s.pending[:offset-s.flushed]
}

// readAt fills p. Once writing is over, it is safe for concurrent use.
func (s *spool) readAt(p []byte, offset int64) error {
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

func (s *spool) copyTo(w io.Writer, e extent) error {
	chunk := chunks.Get().(*[chunkSize]byte)
	defer chunks.Put(chunk)
	for at := e.start; at < e.end; at += chunkSize {
		part := chunk[:min(chunkSize, e.end-at)]
		if err := s.readAt(part, at); err != nil {
			return err
		}
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func (s *spool) close() error {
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
