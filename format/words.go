//go:build !(armbe || arm64be || m68k || mips || mips64 || mips64p32 || ppc || ppc64 || s390 || s390x || shbe || sparc || sparc64)

package format

import (
	"bufio"
	"encoding/binary"
	"io"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// fixed lists the records of constant size. Their fields, in order and unpadded, are their bytes on disk.
type fixed interface {
	uint64 | [2]uint32 | Header | parametersRecord | tableRecord | blockRecord | journalRecord
}

// element lists what arrays hold. An array is followed by zeros up to a multiple of eight bytes.
type element interface{ byte | uint32 | uint64 }

func fixedBytes[T fixed](record T) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, record) // fails only for types of no fixed size
	return data
}

// The pieces of a section are its bytes, in order. Arrays are not copied, so a large catalog is never held twice.
type pieces [][]byte

var padding [7]byte

func appendFixed[T fixed](dst pieces, record T) pieces { return append(dst, fixedBytes(record)) }

func appendArray[T element](dst pieces, values []T) pieces {
	size := len(values) * int(unsafe.Sizeof(T(0)))
	return append(dst, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size), padding[:-size&7])
}

func (p pieces) size() uint64 {
	size := uint64(0)
	for _, piece := range p {
		size += uint64(len(piece))
	}
	return size
}

func (p pieces) write(file io.WriterAt, at uint64) (Extent, error) {
	out, digest := bufio.NewWriterSize(io.NewOffsetWriter(file, int64(at)), 64<<10), xxhash.New()
	for _, piece := range p {
		_, _ = digest.Write(piece) // never fails
		_, _ = out.Write(piece)    // keeps its first error for Flush
	}
	return Extent{Offset: at, Length: p.size(), Checksum: digest.Sum64()}, out.Flush()
}

// A cursor walks through a section. Once it has run past the end it stays short and yields zeros.
type cursor struct {
	data  []byte
	short bool
}

func readFixed[T fixed](c *cursor) (record T) {
	n, err := binary.Decode(c.data, binary.LittleEndian, &record)
	c.data, c.short = c.data[n:], c.short || err != nil
	return record
}

// readArray returns a view of the next n elements, not a copy.
func readArray[T element](c *cursor, n uint64) []T {
	size := uint64(unsafe.Sizeof(T(0)))
	if n > uint64(len(c.data))&^7/size {
		c.data, c.short = nil, true
	}
	if n == 0 || c.short {
		return nil
	}
	values := unsafe.Slice((*T)(unsafe.Pointer(&c.data[0])), n)
	c.data = c.data[(n*size+7)&^7:]
	return values
}

// whole reports whether the section held exactly what was read.
func (c *cursor) whole() bool { return !c.short && len(c.data) == 0 }
