package stream

import (
	"errors"
	"io"

	"github.com/mikelolasagasti/xz"

	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
)

// A decompressor adds the file, the offset and the cause to a codec's errors.
type decompressor struct {
	codec    *decompress.Codec
	packed   *Buffer
	unpacked io.ReadCloser
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.unpacked == nil {
		unpacked, err := d.codec.Open(d.packed)
		if err != nil {
			return 0, d.explain(err)
		}
		d.unpacked = unpacked
	}
	n, err = d.unpacked.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // only a bare io.EOF is a clean end
		err = d.explain(err)
	}
	return n, err
}

func (d *decompressor) explain(err error) error {
	switch {
	case d.packed.Failure() != nil:
		return d.packed.Failure()
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF), errors.Is(err, xz.ErrBuf):
		return fault.AtOffset(d.packed.Path, d.packed.Offset(), "the %s data is cut off: %w", d.codec.Name, io.ErrUnexpectedEOF)
	}
	return fault.AtOffset(d.packed.Path, d.packed.Offset(), "the %s data is damaged at or before this point: %w", d.codec.Name, err)
}

func (d *decompressor) Close() error {
	if d.unpacked == nil {
		return nil
	}
	return d.unpacked.Close()
}
