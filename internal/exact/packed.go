package exact

import "math/bits"

// packed is an array of numbers of one width, end to end from the lowest bit. A spare word follows them.
type packed struct {
	words []uint64
	width uint
}

// widthOf returns the bits that numbers up to most take.
func widthOf(most uint64) uint { return uint(bits.Len64(most)) }

func packedWords(count uint64, width uint) uint64 { return count*uint64(width)/64 + 2 }

func (p packed) get(i int) uint64 {
	bit := uint(i) * p.width
	pair := p.words[bit/64:][:2]
	return (pair[0]>>(bit%64) | pair[1]<<1<<(63-bit%64)) & (1<<(p.width%64) - 1)
}

// set stores a number where there is a zero.
func (p packed) set(i int, value uint64) {
	bit := uint(i) * p.width
	pair := p.words[bit/64:][:2]
	pair[0] |= value << (bit % 64)
	pair[1] |= value >> 1 >> (63 - bit%64)
}
