package decompress

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
)

// A bzip2Reader goes on past the zeros after a stream, at which the standard library's reader stops.
type bzip2Reader struct {
	packed  *trailingBytes
	streams io.Reader
}

// trailingBytes remembers the last two bytes that the decoder took. It adds two zeros to the file, since the
// decoder would take a single one for the start of a stream that is cut off.
type trailingBytes struct {
	*bufio.Reader
	last  uint16
	added int
}

func (t *trailingBytes) ReadByte() (byte, error) {
	c, err := t.Reader.ReadByte()
	if errors.Is(err, io.EOF) && t.added < 2 {
		t.added, err = t.added+1, nil
	}
	t.last = t.last<<8 | uint16(c)
	return c, err
}

// errNoNextStream is what the decoder says once it has checked a stream's sum and taken two bytes that are not "BZ".
const errNoNextStream = bzip2.StructuralError("bad magic value in continuation file")

func openBzip2(r io.Reader, _ *Budget) (io.ReadCloser, error) {
	packed := &trailingBytes{Reader: bufio.NewReader(r)}
	return io.NopCloser(&bzip2Reader{packed, bzip2.NewReader(packed)}), nil
}

func (b *bzip2Reader) Read(p []byte) (int, error) {
	n, err := b.streams.Read(p)
	switch {
	case errors.Is(err, errNoNextStream) && b.packed.last == 0:
		if err = skipPadding(b.packed.Reader); err == nil {
			b.streams = bzip2.NewReader(b.packed)
		}
	case b.packed.added > 0:
		return 0, io.ErrUnexpectedEOF
	}
	return n, err
}
