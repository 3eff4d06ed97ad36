package sketch

import (
	"compress/gzip"
	"encoding/gob"
	"errors"
	"fmt"
	"io"

	"github.com/rambo/rambo/format"
)

// A File has the sketches of one part of a collection, on their way from the job that made them to the planner.
type File struct {
	Header
	Names    []string
	Sketches []Sketch
}

// A Header says which part a file is, and what was sketched.
type Header struct {
	Scheme      format.Scheme
	Detailed    bool
	Part, Parts int
	Documents   int
}

// fileMark starts a file's content. Sketches are made afresh for each plan, so a change to them needs only a new mark.
const fileMark = "rambo sketches 1\n"

type entry struct {
	Name   string
	Sketch Sketch
}

// Write writes the file. Its gzip frame is there for the checksum.
func (f *File) Write(w io.Writer) error {
	frame, err := gzip.NewWriterLevel(w, gzip.HuffmanOnly)
	if err != nil {
		return err
	}
	f.Documents = len(f.Names)
	_, err = io.WriteString(frame, fileMark)
	encoder := gob.NewEncoder(frame)
	err = errors.Join(err, encoder.Encode(f.Header))
	for i := 0; i < len(f.Names) && err == nil; i++ {
		err = encoder.Encode(entry{f.Names[i], f.Sketches[i]})
	}
	return errors.Join(err, frame.Close())
}

// ReadFile reads what Write wrote.
func ReadFile(r io.Reader) (*File, error) {
	mark := make([]byte, len(fileMark))
	frame, err := gzip.NewReader(r)
	if err == nil {
		_, err = io.ReadFull(frame, mark)
	}
	if err != nil || string(mark) != fileMark {
		return nil, errors.New("it was not written by this version's sketch command")
	}
	f, decoder := new(File), gob.NewDecoder(frame)
	for err = decoder.Decode(&f.Header); err == nil; {
		var next entry
		if err = decoder.Decode(&next); err == nil && f.Detailed && next.Sketch.Detail == nil {
			err = errors.New("a sketch is incomplete")
		}
		if err == nil {
			f.Names, f.Sketches = append(f.Names, next.Name), append(f.Sketches, next.Sketch)
		}
	}
	if !errors.Is(err, io.EOF) || len(f.Names) != f.Documents {
		return nil, fmt.Errorf("it is damaged or cut short after %d sketches: %w", len(f.Names), err)
	}
	return f, nil
}
