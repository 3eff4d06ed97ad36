// Package stream opens an input, undoes its compression and encoding, and buffers it for a parser.
package stream

import (
	"bytes"
	"context"
	"io"
	"os"

	"golang.org/x/text/transform"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
)

// maxLayers allows for a file that was compressed again by a download, and stops one that holds itself.
const maxLayers = 4

// A Stream is the content of one input, with compression undone. Unless it is a graph, its encoding is one
// that agrees with ASCII and its lines end in '\n'.
type Stream struct {
	*Buffer
	Graph  bool // McCortex
	Slow   bool // to decompress
	input  io.Closer
	layers []*Buffer
	codecs []io.Closer
}

// openInput opens a file or standard input.
func openInput(path string) (io.ReadCloser, error) {
	if path == fault.Stdin {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := OpenFile(path)
	if err != nil {
		return nil, fault.File(path, err)
	}
	return file, nil
}

func Open(path string) (*Stream, error) {
	input, err := openInput(path)
	if err != nil {
		return nil, err
	}
	return New(input, path)
}

// OpenPipe is Open for what may keep its reader waiting: the wait ends when ctx does.
func OpenPipe(ctx context.Context, path string) (*Stream, error) {
	r, w := io.Pipe()
	stop := context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		defer stop()
		input, err := openInput(path)
		if err == nil {
			defer input.Close()
			_, err = io.Copy(w, input)
		}
		w.CloseWithError(err)
	}()
	return New(r, path)
}

// New closes input if it fails, and otherwise leaves that to close.
func New(input io.ReadCloser, path string) (*Stream, error) {
	s := &Stream{Buffer: newBuffer(input, path), input: input}
	if err := s.unwrap(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Stream) unwrap() error {
	for codec := decompress.Detect(s.Head()); codec != nil; codec = decompress.Detect(s.Head()) {
		if len(s.layers) == maxLayers {
			return fault.AtOffset(s.Path, 0, "compressed more than %d times over", maxLayers)
		}
		decoder := &decompressor{codec: codec, packed: s.Buffer}
		s.codecs = append(s.codecs, decoder)
		s.Slow = s.Slow || codec.Slow
		s.push(decoder)
	}
	head := s.Head()
	if s.Graph = isGraph(head); s.Graph {
		return nil
	}
	if err := s.Failure(); err != nil {
		return err
	}
	if what := foreignFormat(head); what != "" {
		return fault.AtOffset(s.Path, 0, "%w: %s", fault.ErrForeign, what)
	}
	if wide := charset.Wide(head); wide != nil {
		s.push(transform.NewReader(s.Buffer, wide.NewDecoder()))
		head, s.Marked = s.Head(), true
	}
	if at := binaryAt(head); at >= 0 {
		return fault.AtOffset(s.Path, int64(at), "%w: a binary file (byte 0x%02x)", fault.ErrForeign, head[at])
	}
	if bytes.HasPrefix(head, []byte(charset.ByteOrderMark)) {
		s.Data, s.Marked = s.Data[len(charset.ByteOrderMark):], true
	}
	s.startLines()
	return nil
}

func (s *Stream) push(decoder io.Reader) {
	s.layers = append(s.layers, s.Buffer)
	s.Buffer = newBuffer(decoder, s.Path)
}

// Close reports nothing, since nothing was written.
func (s *Stream) Close() {
	for _, codec := range s.codecs {
		_ = codec.Close()
	}
	for _, layer := range s.layers {
		layer.release()
	}
	s.release()
	_ = s.input.Close()
}

// EachLine visits the lines of a text file, which are numbered from 1.
func EachLine(path string, visit func(line []byte, number int) error) error {
	s, err := Open(path)
	if err != nil {
		return err
	}
	defer s.Close()
	if s.Graph {
		return s.GraphError()
	}
	return s.EachLine(visit)
}
