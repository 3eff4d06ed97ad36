package stream

import (
	"cmp"
	"errors"
	"io"

	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
)

// A decompressor adds the file, the offset and the cause to a codec's errors.
type decompressor struct {
	codec    *decompress.Codec
	budget   *decompress.Budget
	meter    func(bytes int) error // may be nil
	packed   *Buffer
	unpacked io.ReadCloser
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.unpacked == nil {
		if d.unpacked, err = d.codec.Open(d.packed, d.budget); err != nil {
			return 0, d.explain(err)
		}
	}
	n, err = d.unpacked.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // only a bare io.EOF is a clean end
		return n, d.explain(err)
	}
	if d.meter != nil {
		err = cmp.Or(d.meter(n), err)
	}
	return n, err
}

func (d *decompressor) explain(err error) error {
	_, narrow := errors.AsType[*decompress.WindowError](err)
	switch {
	case d.packed.Failure() != nil:
		return d.packed.Failure()
	case narrow:
		return fault.AtOffset(d.packed.Path, d.packed.Offset(), "the %s data cannot be read on: %w", d.codec.Name, err)
	case decompress.IsCutOff(err):
		return fault.AtOffset(d.packed.Path, d.packed.Offset(), "the %s data is cut off: %w", d.codec.Name, io.ErrUnexpectedEOF)
	}
	return fault.AtOffset(d.packed.Path, d.packed.Offset(), "the %s data is damaged at or before this point: %w", d.codec.Name, err)
}

func (d *decompressor) close() {
	if d.unpacked != nil {
		_ = d.unpacked.Close()
	}
}

// Unpack returns the bytes of r with every layer of compression undone, using windows of at most that many bytes.
func Unpack(r io.Reader, name string, window int64) (io.ReadCloser, error) {
	s := &Stream{Buffer: newBuffer(r, name), input: io.NopCloser(r)}
	if err := s.undoCompression(Options{Windows: decompress.NewBudget(window, window)}); err != nil {
		s.Close()
		return nil, err
	}
	return unpacked{s}, nil
}

type unpacked struct{ *Stream }

func (u unpacked) Close() error {
	u.Stream.Close()
	return nil
}
