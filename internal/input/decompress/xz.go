package decompress

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/mikelolasagasti/xz"
)

// The streams, blocks and LZMA2 chunks of the .xz file format, version 1.

const xzMagic = "\xfd7zXZ\x00"

type xzBlocks struct {
	windowReader
	checkSize int64  // of the sum after each block
	length    int64  // of the block's chunks so far, or of the index
	numbers   uint64 // left in the index
}

// openXz does not use ulikunitz/xz, which takes a file cut off between blocks for a whole one.
func openXz(packed io.Reader, budget *Budget) (_ io.ReadCloser, err error) {
	x := &xzBlocks{windowReader: windowReader{budget: budget, codec: "xz"}}
	x.start(packed, x.stream)
	if kept, ok := x.decoder.Reader.(*xz.Reader); ok {
		return &x.windowReader, kept.Reset(&x.framer)
	}
	x.decoder.Reader, err = xz.NewReader(&x.framer, uint32(budget.most))
	return &x.windowReader, err
}

func xzWindow(code byte) int64 { return (2 + int64(code&1)) << (11 + min(code, 40)/2) }

func (x *xzBlocks) stream() {
	f := &x.framer
	if f.err = skipPadding(f.packed); f.err != nil {
		return
	}
	header := f.take(12)
	if !bytes.HasPrefix(header, []byte(xzMagic)) {
		f.giveUp()
	}
	if x.checkSize = 0; header[7]&0xf != 0 {
		x.checkSize = 4 << ((header[7]&0xf - 1) / 3)
	}
	f.step = x.block
}

func (x *xzBlocks) block() {
	f := &x.framer
	at := len(f.header)
	words := int(f.take(1)[0])
	if words == 0 {
		x.length, x.numbers, f.step = 1, 0, x.index
		x.numbers = 2 * x.number()
		return
	}
	if f.take(4*words + 3); f.err != nil {
		return
	}
	fields, sum := f.header[at:len(f.header)-4], f.header[len(f.header)-4:]
	code := dictionaryCode(fields)
	if code == nil || binary.LittleEndian.Uint32(sum) != crc32.ChecksumIEEE(fields) {
		f.giveUp()
		return
	}
	if narrowed := x.grant(xzWindow(*code), xzWindow); narrowed != 0 {
		*code = narrowed
		binary.LittleEndian.PutUint32(sum, crc32.ChecksumIEEE(fields))
	}
	x.length, f.step = 0, x.chunk
}

// dictionaryCode finds the one byte of properties of LZMA2, which is the last filter in a block's header.
// Only zeros follow it, and a code of zero is a window too small to matter.
func dictionaryCode(fields []byte) *byte {
	const lzma2 = "\x21\x01"
	used := bytes.TrimRight(fields, "\x00")
	switch n := len(used); {
	case n >= 3 && string(used[n-3:n-1]) == lzma2:
		return &fields[n-1]
	case n < len(fields) && bytes.HasSuffix(used, []byte(lzma2)):
		return &fields[n]
	}
	return nil
}

func (x *xzBlocks) chunk() {
	f := &x.framer
	control := f.take(1)[0]
	var sizes []byte
	switch {
	case control == 0:
		f.body, f.step = -(x.length+1)&3+x.checkSize, x.block
		return
	case control < 0x80: // stored
		sizes = f.take(2)
		f.body = int64(binary.BigEndian.Uint16(sizes)) + 1
	default:
		sizes = f.take(4)
		if f.body = int64(binary.BigEndian.Uint16(sizes[2:])) + 1; control >= 0xc0 {
			f.body++ // new properties
		}
	}
	x.length += 1 + int64(len(sizes)) + f.body
}

func (x *xzBlocks) index() {
	const sumAndFooter = 4 + 12
	if x.numbers > 0 {
		x.number()
		x.numbers--
		return
	}
	x.framer.body, x.framer.step = -x.length&3+sumAndFooter, x.stream
}

func (x *xzBlocks) number() (n uint64) {
	for shift := 0; shift < 63; shift += 7 {
		c := x.framer.take(1)[0]
		x.length++
		if n |= uint64(c&0x7f) << shift; c < 0x80 {
			break
		}
	}
	return n
}
