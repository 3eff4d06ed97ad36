package decompress

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// The frames of RFC 8878.

const zstdMagic = "\x28\xb5\x2f\xfd"

func isSkippableFrame(head []byte) bool {
	return len(head) >= 4 && binary.LittleEndian.Uint32(head)&^0xf == 0x184d2a50
}

type zstdFrames struct {
	windowReader
	checksum bool // follows the frame's last block
}

func openZstd(packed io.Reader, budget *Budget) (io.ReadCloser, error) {
	z := &zstdFrames{windowReader: windowReader{budget: budget, codec: "zstd"}}
	z.start(packed, z.frame)
	if kept, ok := z.decoder.Reader.(*zstd.Decoder); ok {
		return &z.windowReader, kept.Reset(&z.framer)
	}
	// With a concurrency of 1 it starts no goroutine.
	made, err := zstd.NewReader(&z.framer, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(budget.most)))
	if err == nil {
		z.decoder.Reader = made
	}
	return &z.windowReader, err
}

func zstdWindow(code byte) int64 { return (8 + int64(code&7)) << (7 + code>>3) }

func (z *zstdFrames) frame() {
	const singleSegment, hasChecksum = 1 << 5, 1 << 2
	f := &z.framer
	// Zeros may pad a file, as they may after the other codecs.
	if f.err = skipPadding(f.packed); f.err != nil {
		return
	}
	switch magic := f.take(4); {
	case isSkippableFrame(magic):
		f.body = int64(binary.LittleEndian.Uint32(f.take(4)))
		return
	case string(magic) != zstdMagic:
		f.giveUp()
		return
	}
	at := len(f.header)
	flags := f.take(1)[0]
	single, sizeBytes := flags&singleSegment != 0, [4]int{0, 2, 4, 8}[flags>>6]
	var window int64
	if single {
		sizeBytes = max(1, sizeBytes)
	} else {
		window = zstdWindow(f.take(1)[0])
	}
	f.take([4]int{0, 1, 2, 4}[flags&3]) // a dictionary's number
	var size [8]byte
	if copy(size[:], f.take(sizeBytes)); f.err != nil {
		return
	}
	if single {
		// Its window is its whole content. A size of two bytes leaves out 256, which leastWindow covers.
		window = int64(min(binary.LittleEndian.Uint64(size[:]), math.MaxInt64))
	}
	switch code := z.grant(window, zstdWindow); {
	case code != 0 && single:
		f.header[at] &^= singleSegment
		f.header = slices.Insert(f.header, at+1, code)
	case code != 0:
		f.header[at+1] = code
	}
	z.checksum, f.step = flags&hasChecksum != 0, z.block
}

func (z *zstdFrames) block() {
	const last, runOfOneByte = 1, 1
	f := &z.framer
	h := f.take(3)
	if f.body = int64(h[0])>>3 | int64(h[1])<<5 | int64(h[2])<<13; h[0]>>1&3 == runOfOneByte {
		f.body = 1
	}
	if h[0]&last == 0 {
		return
	}
	if f.step = z.frame; z.checksum {
		f.body += 4
	}
}
