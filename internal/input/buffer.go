package input

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/dustin/go-humanize"
)

const (
	chunkSize = 64 << 10
	headSize  = 4 << 10 // what a format is told from
)

var chunks = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// A buffer is a window on a reader. Parsers work on data in place and drop what they have used.
type buffer struct {
	data   []byte // read and not yet used
	path   string
	source io.Reader
	err    error // why no more will come; io.EOF or an *Error
	chunk  *[chunkSize]byte
	filled int64 // bytes taken from source

	line    int // the number of the line that data starts in; 0 until startLines
	afterCR bool
	marked  bool // the bytes themselves showed their encoding
}

func newBuffer(source io.Reader, path string) *buffer {
	return &buffer{source: source, path: path, chunk: chunks.Get().(*[chunkSize]byte)}
}

func (b *buffer) release() {
	chunks.Put(b.chunk)
	b.data, b.chunk = nil, nil
}

// need reports whether data holds n bytes, after reading more if it must. Views of data are then stale.
func (b *buffer) need(n int) bool { return len(b.data) >= n || b.fill(n, chunkSize) }

// head returns the start of what is unread. It reads no further, since many files are opened only for this.
func (b *buffer) head() []byte {
	b.fill(headSize, headSize)
	return b.data[:min(len(b.data), headSize)]
}

func (b *buffer) fill(least, most int) bool {
	if len(b.data) >= least || b.err != nil {
		return len(b.data) >= least
	}
	end := copy(b.chunk[:], b.data)
	for end < least && b.err == nil {
		n := b.readSource(b.chunk[end:most])
		if b.line > 0 {
			n = b.unifyLineEnds(b.chunk[end : end+n])
		}
		end += n
	}
	b.data = b.chunk[:end]
	return end >= least
}

func (b *buffer) readSource(p []byte) int {
	n, err := b.source.Read(p)
	b.filled += int64(n)
	if _, known := errors.AsType[*Error](err); err != nil && err != io.EOF && !known { //nolint:errorlint // only a bare io.EOF is a clean end
		err = fileError(b.path, err)
	}
	b.err = err
	return n
}

// Read hands the bytes on to a decoder.
func (b *buffer) Read(p []byte) (int, error) {
	if !b.need(1) {
		return 0, b.err
	}
	n := copy(p, b.data)
	b.data = b.data[n:]
	return n, nil
}

// failure returns why the bytes ran out, or nil if they simply ended.
func (b *buffer) failure() error {
	if b.err == io.EOF { //nolint:errorlint // only a bare io.EOF is a clean end
		return nil
	}
	return b.err
}

// offset returns where data starts. It holds only before startLines.
func (b *buffer) offset() int64 { return b.filled - int64(len(b.data)) }

// startLines makes every line end a single '\n' from here on.
func (b *buffer) startLines() {
	b.line = 1
	b.data = b.data[:b.unifyLineEnds(b.data)]
}

// unifyLineEnds rewrites p and returns its new length.
func (b *buffer) unifyLineEnds(p []byte) (n int) {
	if !b.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	for rest := p; len(rest) > 0; {
		if b.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, b.afterCR = bytes.Cut(rest, []byte{'\r'})
		n += copy(p[n:], line)
		if b.afterCR {
			p[n] = '\n'
			n++
		}
	}
	return n
}

// piece takes as much of the current line as is at hand, without its newline, and reports whether that was all.
func (b *buffer) piece() (piece []byte, last bool) {
	if !b.need(1) {
		return nil, true
	}
	piece = b.data
	end := bytes.IndexByte(piece, '\n')
	if end < 0 {
		b.data = nil
		return piece, false
	}
	b.data = piece[end+1:]
	b.line++
	return piece[:end], true
}

func (b *buffer) skipLine() {
	for last := false; !last; {
		_, last = b.piece()
	}
}

// readLine returns the next line, as UTF-8 or not, in the room of line. The last error is io.EOF.
func (b *buffer) readLine(line []byte) (_ []byte, number int, err error) {
	line, number = line[:0], b.line
	if !b.need(1) {
		return line, number, b.err
	}
	for last := false; !last; {
		var piece []byte
		piece, last = b.piece()
		if len(line)+len(piece) > maxLine {
			return line, number, lineError(b.path, number, "the line is longer than the limit of %s", humanize.IBytes(maxLine))
		}
		line = append(line, piece...)
	}
	if b.line == number {
		err = b.failure()
	}
	if bytes.IndexByte(line, 0) >= 0 {
		err = binaryError(b.path, number, 0)
	}
	// Files joined by cat have a byte-order mark wherever one of them began.
	return line[:copy(line, bytes.TrimPrefix(line, []byte(byteOrderMark)))], number, err
}

func (b *buffer) eachLine(visit func(line []byte, number int) error) error {
	var line []byte
	for {
		var number int
		var err error
		if line, number, err = b.readLine(line); errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(line, number)
		}
		if err != nil {
			return err
		}
	}
}
