package input

import (
	"context"
	"io"
	"os"

	"golang.org/x/text/transform"
)

// stdin is the path that stands for standard input.
const stdin = "-"

// maxLayers allows for a file that was compressed again by a download, and stops one that holds itself.
const maxLayers = 4

// A stream is the content of one input, with compression undone. Unless it is a graph, its encoding is one
// that agrees with ASCII and its lines end in '\n'.
type stream struct {
	*buffer
	graph  bool // McCortex
	slow   bool // to decompress
	input  io.Closer
	layers []*buffer
	codecs []io.Closer
}

// openInput opens a file or standard input.
func openInput(path string) (io.ReadCloser, error) {
	if path == stdin {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := openToRead(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	return file, nil
}

func openStream(path string) (*stream, error) {
	input, err := openInput(path)
	if err != nil {
		return nil, err
	}
	return newStream(input, path)
}

// openPipe is openStream for what may keep its reader waiting: the wait ends when ctx does.
func openPipe(ctx context.Context, path string) (*stream, error) {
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
	return newStream(r, path)
}

// newStream closes input if it fails, and otherwise leaves that to close.
func newStream(input io.ReadCloser, path string) (*stream, error) {
	s := &stream{buffer: newBuffer(input, path), input: input}
	if err := s.unwrap(); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *stream) unwrap() error {
	for codec := codecOf(s.head()); codec != nil; codec = codecOf(s.head()) {
		if len(s.layers) == maxLayers {
			return offsetError(s.path, 0, "compressed more than %d times over", maxLayers)
		}
		decoder := &decompressor{codec: codec, packed: s.buffer}
		s.codecs = append(s.codecs, decoder)
		s.slow = s.slow || codec.slow
		s.push(decoder)
	}
	head := s.head()
	if s.graph = isGraph(head); s.graph {
		return nil
	}
	if err := s.failure(); err != nil {
		return err
	}
	if what := foreignFormat(head); what != "" {
		return offsetError(s.path, 0, "%w: %s", errForeign, what)
	}
	if wide := wideEncoding(head); wide != nil {
		s.push(transform.NewReader(s.buffer, wide.NewDecoder()))
		head, s.marked = s.head(), true
	}
	if at := binaryAt(head); at >= 0 {
		return offsetError(s.path, int64(at), "%w: a binary file (byte 0x%02x)", errForeign, head[at])
	}
	if startsWith(head, byteOrderMark) {
		s.data, s.marked = s.data[len(byteOrderMark):], true
	}
	s.startLines()
	return nil
}

func (s *stream) push(decoder io.Reader) {
	s.layers = append(s.layers, s.buffer)
	s.buffer = newBuffer(decoder, s.path)
}

// close reports nothing, since nothing was written.
func (s *stream) close() {
	for _, codec := range s.codecs {
		_ = codec.Close()
	}
	for _, layer := range s.layers {
		layer.release()
	}
	s.release()
	_ = s.input.Close()
}

// eachLine visits the lines of a text file, which are numbered from 1.
func eachLine(path string, visit func(line []byte, number int) error) error {
	s, err := openStream(path)
	if err != nil {
		return err
	}
	defer s.close()
	if s.graph {
		return s.graphError()
	}
	return s.eachLine(visit)
}
