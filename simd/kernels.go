package simd

// maxScreenRows is the most rows whose counts fit in eight bit planes.
const maxScreenRows = 255

// And sets dst to a AND b; a and b hold at least len(dst) bytes. An input may overlap dst if it starts at or after
// dst's first byte, so And(x[:n], x, x[d:]) slides x over itself.
func (s *Set) And(dst, a, b []byte) {
	require(len(a) >= len(dst) && len(b) >= len(dst), "simd: And: an input is shorter than dst")
	s.and(dst, a, b)
}

// Or sets dst to a OR b, on the same terms as And.
func (s *Set) Or(dst, a, b []byte) {
	require(len(a) >= len(dst) && len(b) >= len(dst), "simd: Or: an input is shorter than dst")
	s.or(dst, a, b)
}

// Prefetch asks for every cache line of base[o:o+width], for each o in offsets. It is only a hint: it never faults,
// so offsets are not checked, and the generic set does nothing.
func (s *Set) Prefetch(base []byte, offsets []uint64, width int) {
	requireWidth(width)
	s.prefetch(base, offsets, width)
}

// Gather copies base[o:o+width], for each o in offsets, to consecutive places in dst.
func (s *Set) Gather(dst, base []byte, offsets []uint64, width int) {
	requireWidth(width)
	require(len(offsets) <= wholeRows(len(dst), width), "simd: Gather: dst is too short")
	if len(offsets) > 0 {
		require(width <= len(base) && s.gather(dst, base, offsets, width), "simd: Gather: a row lies outside base")
	}
}

// Count adds to counts[j] the number of rows that have bit j set. The rows are consecutive, width bytes each, and
// counts holds at least 8*width numbers.
func (s *Set) Count(counts []uint32, rows []byte, width int) {
	requireRows(rows, width)
	require(len(counts)/8 >= width, "simd: Count: counts is too short")
	s.count(counts, rows, width)
}

// AtLeast sets bit j of mask to whether counts[j] >= least, and reports whether any bit is set. The length of counts
// is a multiple of 8. The rest of the last word is cleared; later words are left alone.
func (s *Set) AtLeast(mask []uint64, counts []uint32, least uint32) bool {
	require(len(counts)%8 == 0, "simd: AtLeast: the length of counts is not a multiple of 8")
	require(len(mask) >= (len(counts)+63)/64, "simd: AtLeast: mask is too short")
	return s.atLeast(mask, counts, least)
}

// Screen gives the mask and result of Count followed by AtLeast, without the counters. It takes at most 255 rows, and
// least lies between 1 and their number.
func (s *Set) Screen(mask []uint64, rows []byte, width, least int) bool {
	n := requireRows(rows, width)
	require(1 <= least && least <= n && n <= maxScreenRows, "simd: Screen: want 1 <= least <= rows <= 255")
	require(len(mask) >= (width+7)/8, "simd: Screen: mask is too short")
	return s.screen(mask, rows, width, n, least)
}

// Transpose writes bit c of src's row r to bit r of dst's row c. Src has rows rows, a multiple of 8, of cols bits, a
// multiple of 64. The strides are the bytes from one row to the next; bytes between dst's rows are left alone.
func (s *Set) Transpose(dst []byte, dstStride int, src []byte, srcStride, rows, cols int) {
	require(rows >= 0 && rows%8 == 0 && cols >= 0 && cols%64 == 0, "simd: Transpose: want rows in 8s and cols in 64s")
	if rows == 0 || cols == 0 {
		return
	}
	require(holds(src, srcStride, rows, cols/8), "simd: Transpose: src or its stride is too short")
	require(holds(dst, dstStride, cols, rows/8), "simd: Transpose: dst or its stride is too short")
	s.transpose(dst, dstStride, src, srcStride, rows, cols)
}
