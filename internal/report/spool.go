package report

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
)

// spoolMemory holds about two million hits, which is more than a study of alleles has.
const spoolMemory = 8 << 20

// A spool keeps bytes to be read back once: the last in memory, and any before them in a temporary file.
type spool struct {
	tail []byte
	file *os.File
	path string // of the file, if it could not be removed while open
}

func (s *spool) Write(data []byte) (int, error) {
	if s.tail = append(s.tail, data...); len(s.tail) > spoolMemory {
		if err := s.spill(); err != nil {
			return 0, fmt.Errorf("--best-query cannot keep its candidates in the temporary folder: %w", err)
		}
	}
	return len(data), nil
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "rambo-best-"); err != nil {
			return err
		}
		// Where the system allows it, even a killed process then leaves nothing behind.
		if os.Remove(s.file.Name()) != nil {
			s.path = s.file.Name()
		}
	}
	_, err = s.file.Write(s.tail)
	s.tail = s.tail[:0]
	return err
}

func (s *spool) reader() io.Reader {
	if s.file == nil {
		return bytes.NewReader(s.tail)
	}
	return io.MultiReader(io.NewSectionReader(s.file, 0, math.MaxInt64), bytes.NewReader(s.tail))
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if s.path != "" {
		err = errors.Join(err, os.Remove(s.path))
	}
	return err
}
