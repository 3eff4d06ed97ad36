// Package decompress recognises and undoes compression, within a budget of memory.
package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/mikelolasagasti/xz"
)

// A Codec is a kind of compression.
type Codec struct {
	Name     string
	Slow     bool // so slow that a second reading should come from a spool
	Windowed bool // it takes its window from a Budget
	Open     func(io.Reader, *Budget) (io.ReadCloser, error)
}

var (
	gzipCodec  = Codec{Name: "gzip", Open: openGzip}
	zstdCodec  = Codec{Name: "zstd", Windowed: true, Open: openZstd}
	xzCodec    = Codec{Name: "xz", Slow: true, Windowed: true, Open: openXz}
	bzip2Codec = Codec{Name: "bzip2", Slow: true, Open: openBzip2}
)

// Detect returns the compression that head starts, or nil.
func Detect(head []byte) *Codec {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return &gzipCodec
	case bytes.HasPrefix(head, []byte(xzMagic)):
		return &xzCodec
	case bytes.HasPrefix(head, []byte(zstdMagic)), isSkippableFrame(head): // with which pzstd starts
		return &zstdCodec
	case len(head) > 3 && bytes.HasPrefix(head, []byte("BZh")) && (bytes.HasPrefix(head[4:], []byte("1AY&SY")) || bytes.HasPrefix(head[4:], []byte("\x17\x72\x45\x38"))):
		return &bzip2Codec
	}
	return nil
}

// IsCutOff reports whether a codec's error means that its data ended too soon.
func IsCutOff(err error) bool {
	return errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) || errors.Is(err, xz.ErrBuf)
}

// Window returns the largest window that an opened codec's data has declared so far, or 0 if it has none.
func Window(opened io.Reader) int64 {
	if r, ok := opened.(*windowReader); ok {
		return r.declared
	}
	return 0
}

// skipPadding passes over the zeros with which tapes and some transfers fill a file up. At the end it returns io.EOF.
func skipPadding(packed *bufio.Reader) error {
	next, err := packed.ReadByte()
	for err == nil && next == 0 {
		next, err = packed.ReadByte()
	}
	if err != nil {
		return err
	}
	return packed.UnreadByte()
}
