package stream

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
)

// Sizes, in bytes.
const (
	MaxLine   = 64 << 20 // the limit on a line that is read whole
	ChunkSize = 64 << 10
	HeadSize  = 4 << 10 // what a format is told from
)

var chunks = sync.Pool{New: func() any { return new([ChunkSize]byte) }}

// A Buffer is a window on a reader. Parsers work on data in place and drop what they have used.
type Buffer struct {
	Data   []byte // read and not yet used
	Path   string
	source io.Reader
	Err    error // why no more will come; io.EOF or a *fault.Error
	chunk  *[ChunkSize]byte
	filled int64 // bytes taken from source

	Line    int // the number of the line that data starts in; 0 until startLines
	afterCR bool
	Marked  bool // the bytes themselves showed their encoding
}

func newBuffer(source io.Reader, path string) *Buffer {
	return &Buffer{source: source, Path: path, chunk: chunks.Get().(*[ChunkSize]byte)}
}

func (b *Buffer) release() {
	chunks.Put(b.chunk)
	b.Data, b.chunk = nil, nil
}

// Need reports whether data holds n bytes, after reading more if it must. Views of data are then stale.
func (b *Buffer) Need(n int) bool { return len(b.Data) >= n || b.fill(n, ChunkSize) }

// Head returns the start of what is unread. It reads no further, since many files are opened only for this.
func (b *Buffer) Head() []byte {
	b.fill(HeadSize, HeadSize)
	return b.Data[:min(len(b.Data), HeadSize)]
}

func (b *Buffer) fill(least, most int) bool {
	if len(b.Data) >= least || b.Err != nil {
		return len(b.Data) >= least
	}
	end := copy(b.chunk[:], b.Data)
	for end < least && b.Err == nil {
		n := b.readSource(b.chunk[end:most])
		if b.Line > 0 {
			n = b.unifyLineEnds(b.chunk[end : end+n])
		}
		end += n
	}
	b.Data = b.chunk[:end]
	return end >= least
}

func (b *Buffer) readSource(p []byte) int {
	n, err := b.source.Read(p)
	b.filled += int64(n)
	if _, known := errors.AsType[*fault.Error](err); err != nil && err != io.EOF && !known { //nolint:errorlint // only a bare io.EOF is a clean end
		err = fault.File(b.Path, err)
	}
	b.Err = err
	return n
}

// Read hands the bytes on to a decoder.
func (b *Buffer) Read(p []byte) (int, error) {
	if !b.Need(1) {
		return 0, b.Err
	}
	n := copy(p, b.Data)
	b.Data = b.Data[n:]
	return n, nil
}

// Failure returns why the bytes ran out, or nil if they simply ended.
func (b *Buffer) Failure() error {
	if b.Err == io.EOF { //nolint:errorlint // only a bare io.EOF is a clean end
		return nil
	}
	return b.Err
}

// Offset returns where data starts. It holds only before startLines.
func (b *Buffer) Offset() int64 { return b.filled - int64(len(b.Data)) }

// startLines makes every line end a single '\n' from here on.
func (b *Buffer) startLines() {
	b.Line = 1
	b.Data = b.Data[:b.unifyLineEnds(b.Data)]
}

// unifyLineEnds rewrites p and returns its new length.
func (b *Buffer) unifyLineEnds(p []byte) (n int) {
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

// Piece takes as much of the current line as is at hand, without its newline, and reports whether that was all.
func (b *Buffer) Piece() (piece []byte, last bool) {
	if !b.Need(1) {
		return nil, true
	}
	piece = b.Data
	end := bytes.IndexByte(piece, '\n')
	if end < 0 {
		b.Data = nil
		return piece, false
	}
	b.Data = piece[end+1:]
	b.Line++
	return piece[:end], true
}

func (b *Buffer) SkipLine() {
	for last := false; !last; {
		_, last = b.Piece()
	}
}

// ReadLine returns the next line, as UTF-8 or not, in the room of line. The last error is io.EOF.
func (b *Buffer) ReadLine(line []byte) (_ []byte, number int, err error) {
	line, number = line[:0], b.Line
	if !b.Need(1) {
		return line, number, b.Err
	}
	for last := false; !last; {
		var piece []byte
		piece, last = b.Piece()
		if len(line)+len(piece) > MaxLine {
			return line, number, fault.AtLine(b.Path, number, "the line is longer than the limit of %s", humanize.IBytes(MaxLine))
		}
		line = append(line, piece...)
	}
	if b.Line == number {
		err = b.Failure()
	}
	if bytes.IndexByte(line, 0) >= 0 {
		err = fault.Binary(b.Path, number, 0)
	}
	// Files joined by cat have a byte-order mark wherever one of them began.
	return line[:copy(line, bytes.TrimPrefix(line, []byte(charset.ByteOrderMark)))], number, err
}

func (b *Buffer) EachLine(visit func(line []byte, number int) error) error {
	var line []byte
	for {
		var number int
		var err error
		if line, number, err = b.ReadLine(line); errors.Is(err, io.EOF) {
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
