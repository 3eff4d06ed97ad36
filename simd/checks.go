package simd

import "math/bits"

// The assembly trusts its arguments, so these checks are all that keeps it inside its slices. None can overflow.

func require(ok bool, misuse string) {
	if !ok {
		panic(misuse)
	}
}

func requireWidth(width int) {
	require(width > 0 && (width%64 == 0 || width&(width-1) == 0), "simd: width is no power of two or multiple of 64")
}

// requireRows returns how many rows of the given width there are.
func requireRows(rows []byte, width int) int {
	requireWidth(width)
	n := wholeRows(len(rows), width)
	require(n*width == len(rows), "simd: the last row is incomplete")
	return n
}

// wholeRows is size/width, spared the division for the usual widths.
func wholeRows(size, width int) int {
	if width&(width-1) == 0 {
		return size >> bits.TrailingZeros(uint(width))
	}
	return size / width
}

// holds reports whether matrix has room for n > 1 rows of width bytes that start stride bytes apart.
func holds(matrix []byte, stride, n, width int) bool {
	return width <= stride && stride <= (len(matrix)-width)/(n-1)
}
