package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// A gzipReader goes member by member, to see whether bgzip's closing member is there.
type gzipReader struct {
	packed  *bufio.Reader
	member  gzip.Reader
	hasData bool // the current member
	ended   bool
}

var gzipReaders = sync.Pool{New: func() any { return &gzipReader{packed: bufio.NewReader(nil)} }}

func openGzip(r io.Reader, _ *Budget) (io.ReadCloser, error) {
	g := gzipReaders.Get().(*gzipReader)
	g.packed.Reset(r)
	return g, g.startMember()
}

func (g *gzipReader) startMember() error {
	g.hasData, g.ended = false, false
	err := g.member.Reset(g.packed)
	g.member.Multistream(false)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// Read hands over a member's last bytes before it waits for the next member.
func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if g.ended {
			err = g.nextMember()
			continue
		}
		n, err = g.member.Read(p)
		g.hasData = g.hasData || n > 0
		if g.ended = errors.Is(err, io.EOF); g.ended {
			err = nil
		}
	}
	return n, err
}

func (g *gzipReader) nextMember() error {
	err := skipPadding(g.packed)
	if errors.Is(err, io.EOF) && g.hasData && bytes.HasPrefix(g.member.Extra, []byte("BC\x02\x00")) {
		return io.ErrUnexpectedEOF
	}
	if err != nil {
		return err
	}
	return g.startMember()
}

func (g *gzipReader) Close() error {
	g.packed.Reset(nil)
	gzipReaders.Put(g)
	return nil
}
