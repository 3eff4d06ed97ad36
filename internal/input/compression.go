package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
)

// A codec is a kind of compression.
type codec struct {
	name string
	slow bool // so slow that a second reading should come from a spool
	open func(io.Reader) (io.ReadCloser, error)
}

var (
	gzipCodec  = codec{name: "gzip", open: openGzip}
	zstdCodec  = codec{name: "zstd", open: openZstd}
	xzCodec    = codec{name: "xz", slow: true, open: openXz}
	bzip2Codec = codec{name: "bzip2", slow: true, open: openBzip2}
)

func codecOf(head []byte) *codec {
	switch {
	case startsWith(head, "\x1f\x8b"):
		return &gzipCodec
	case startsWith(head, "\xfd7zXZ"):
		return &xzCodec
	case startsWith(head, "\x28\xb5\x2f\xfd"), len(head) > 0 && head[0]&0xf0 == 0x50 && startsWith(head[1:], "\x2a\x4d\x18"):
		return &zstdCodec // the second is a skippable frame, with which pzstd starts
	case len(head) > 3 && startsWith(head, "BZh") && (startsWith(head[4:], "1AY&SY") || startsWith(head[4:], "\x17\x72\x45\x38")):
		return &bzip2Codec
	}
	return nil
}

// A decompressor adds the file, the offset and the cause to a codec's errors.
type decompressor struct {
	codec    *codec
	packed   *buffer
	unpacked io.ReadCloser
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.unpacked == nil {
		unpacked, err := d.codec.open(d.packed)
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
	case d.packed.failure() != nil:
		return d.packed.failure()
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF), errors.Is(err, xz.ErrBuf):
		return offsetError(d.packed.path, d.packed.offset(), "the %s data is cut off: %w", d.codec.name, io.ErrUnexpectedEOF)
	}
	return offsetError(d.packed.path, d.packed.offset(), "the %s data is damaged at or before this point: %w", d.codec.name, err)
}

func (d *decompressor) Close() error {
	if d.unpacked == nil {
		return nil
	}
	return d.unpacked.Close()
}

// A gzipReader goes member by member, to see whether bgzip's closing member is there.
type gzipReader struct {
	packed  *bufio.Reader
	member  gzip.Reader
	hasData bool // the current member
}

var gzipReaders = sync.Pool{New: func() any { return &gzipReader{packed: bufio.NewReader(nil)} }}

func openGzip(r io.Reader) (io.ReadCloser, error) {
	g := gzipReaders.Get().(*gzipReader)
	g.packed.Reset(r)
	return g, g.startMember()
}

func (g *gzipReader) startMember() error {
	g.hasData = false
	err := g.member.Reset(g.packed)
	g.member.Multistream(false)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipReader) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	g.hasData = g.hasData || n > 0
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	// Tapes and some transfers pad a file with zeros.
	next, err := g.packed.ReadByte()
	for err == nil && next == 0 {
		next, err = g.packed.ReadByte()
	}
	if errors.Is(err, io.EOF) && g.hasData && bytes.HasPrefix(g.member.Extra, []byte("BC\x02\x00")) {
		return n, io.ErrUnexpectedEOF
	}
	if err != nil {
		return n, err
	}
	_ = g.packed.UnreadByte() // cannot fail after ReadByte
	return n, g.startMember()
}

func (g *gzipReader) Close() error {
	g.packed.Reset(nil)
	gzipReaders.Put(g)
	return nil
}

// A zstdReader goes back to its pool when closed. With a concurrency of 1 it starts no goroutine.
type zstdReader struct{ *zstd.Decoder }

var zstdReaders sync.Pool

func openZstd(r io.Reader) (io.ReadCloser, error) {
	if z, ok := zstdReaders.Get().(*zstd.Decoder); ok {
		return zstdReader{z}, z.Reset(r)
	}
	const longestWindow = 1 << 31 // zstd --long=31
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(longestWindow))
	return zstdReader{decoder}, err
}

func (z zstdReader) Close() error {
	err := z.Reset(nil)
	zstdReaders.Put(z.Decoder)
	return err
}

// openXz does not use ulikunitz/xz, which takes a file cut off between blocks for a whole one.
func openXz(r io.Reader) (io.ReadCloser, error) {
	const largestDictionary = 1536 << 20 // that xz can write
	unpacked, err := xz.NewReader(r, largestDictionary)
	return io.NopCloser(unpacked), err
}

func openBzip2(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }
