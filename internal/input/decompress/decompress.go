// Package decompress recognises and undoes compression.
package decompress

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

// A Codec is a kind of compression.
type Codec struct {
	Name string
	Slow bool // so slow that a second reading should come from a spool
	Open func(io.Reader) (io.ReadCloser, error)
}

var (
	gzipCodec  = Codec{Name: "gzip", Open: openGzip}
	zstdCodec  = Codec{Name: "zstd", Open: openZstd}
	xzCodec    = Codec{Name: "xz", Slow: true, Open: openXz}
	bzip2Codec = Codec{Name: "bzip2", Slow: true, Open: openBzip2}
)

// Detect returns the compression that head starts, or nil.
func Detect(head []byte) *Codec {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return &gzipCodec
	case bytes.HasPrefix(head, []byte("\xfd7zXZ")):
		return &xzCodec
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), len(head) > 0 && head[0]&0xf0 == 0x50 && bytes.HasPrefix(head[1:], []byte("\x2a\x4d\x18")):
		return &zstdCodec // the second is a skippable frame, with which pzstd starts
	case len(head) > 3 && bytes.HasPrefix(head, []byte("BZh")) && (bytes.HasPrefix(head[4:], []byte("1AY&SY")) || bytes.HasPrefix(head[4:], []byte("\x17\x72\x45\x38"))):
		return &bzip2Codec
	}
	return nil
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
