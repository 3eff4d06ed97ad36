package input

import (
	"io"
	"io/fs"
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
	file   *os.File
	layers []*buffer
	codecs []io.Closer
}

func openStream(path string) (*stream, error) {
	if path == stdin {
		return newStream(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	s, err := newStream(file, path)
	if err != nil {
		_ = file.Close() // only read
		return nil, err
	}
	s.file = file
	return s, nil
}

func newStream(r io.Reader, path string) (*stream, error) {
	s := &stream{buffer: newBuffer(r, path)}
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
	if s.file != nil {
		_ = s.file.Close()
	}
}

// A stamp tells one version of a file from another.
type stamp struct{ size, modified int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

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
