//go:build !(armbe || arm64be || m68k || mips || mips64 || mips64p32 || ppc || ppc64 || s390 || s390x || shbe || sparc || sparc64)

package format

import (
	"encoding/binary"
	"unsafe"
)

// fixed lists the records of constant size. Their fields, in order and unpadded, are their bytes on disk.
type fixed interface {
	uint64 | [2]uint32 | Header | parametersRecord | tableRecord | blockRecord
}

// element lists what arrays hold. An array is followed by zeros up to a multiple of eight bytes.
type element interface{ byte | uint32 | uint64 }

func appendFixed[T fixed](dst []byte, record T) []byte {
	dst, _ = binary.Append(dst, binary.LittleEndian, record) // fails only for types of no fixed size
	return dst
}

func appendArray[T element](dst []byte, values []T) []byte {
	size := len(values) * int(unsafe.Sizeof(T(0)))
	dst = append(dst, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size)...)
	return append(dst, make([]byte, -size&7)...)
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
