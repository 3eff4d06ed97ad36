package edit

import "encoding/binary"

// tileBits is how much of a block is worked on at a time, so that it stays in the first-level cache.
const tileBits = 16 << 13

// columns are the bits of a matrix from one column on.
type columns struct {
	data   []byte // a multiple of eight bytes
	stride uint64 // bits a row: a power of two, or a multiple of 64
	first  uint64 // the bit of data where the column starts
}

// orColumns ORs width columns of src into dst. It cuts them into strips that cross a word in neither,
// so that one loop serves rows of any width and cells at any place.
func orColumns(dst, src columns, width, rows uint64) {
	for width > 0 {
		strip := min(width, 64-dst.first%64, 64-src.first%64)
		mask := ^uint64(0) >> (64 - strip)
		to, from := dst.first, src.first
		for range rows {
			bits := binary.LittleEndian.Uint64(src.data[from/64*8:]) >> (from % 64) & mask
			word := dst.data[to/64*8:]
			binary.LittleEndian.PutUint64(word, binary.LittleEndian.Uint64(word)|bits<<(to%64))
			to, from = to+dst.stride, from+src.stride
		}
		dst.first, src.first, width = dst.first+strip, src.first+strip, width-strip
	}
}
