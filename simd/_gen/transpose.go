package main

// Eight rows are transposed in registers, which gives a byte a column. Interleaving the bytes of up to eight such groups
// gives up to a word a column.

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // so that the code reads as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // so that the code reads as assembly
)

// columns turns eight rows into a byte a column, in order; bit i of each comes from rows[i]. It spends rows.
func (t target) columns(rows []vector) []vector {
	for level, pattern := range []uint32{0x55555555, 0x33333333, 0x0f0f0f0f} {
		r := GP64()
		MOVL(U32(pattern), r.As32())
		low, d := t.spread(r), 1<<level
		for i := range rows {
			if i&d == 0 {
				t.swapBits(rows[i], rows[i|d], low, d)
			}
		}
	}
	return t.interleave(rows) // byte j of rows[i] is now column 8j+i
}

// interleave returns the first bytes of all vs, then their second bytes, and so on. Their number is a power of two.
func (t target) interleave(vs []vector) []vector {
	half := len(vs) / 2
	for ways := 1; ways < len(vs); ways *= 2 {
		next := make([]vector, len(vs))
		for i := range half {
			next[2*i], next[2*i+1] = t.vector(), t.vector()
			VPUNPCKLBW(vs[half+i], vs[i], next[2*i])
			VPUNPCKHBW(vs[half+i], vs[i], next[2*i+1])
		}
		vs = next
	}
	// Unpacking works within lanes, so all the first lanes must be brought together, then all the second.
	for lanes := t.size / 16; lanes > 1 && half > 0; lanes /= 2 {
		next := make([]vector, len(vs))
		for i := range half {
			next[i], next[half+i] = t.unzipLanes(vs[2*i], vs[2*i+1])
		}
		vs = next
	}
	return vs
}

func (t target) transpose() {
	t.kernel("transpose", "(dst []byte, dstStride int, src []byte, srcStride, groups int)",
		"transposes one vector of each row in 1, 2, 4 or 8 groups of eight rows.")
	dst, dstStride := pointer("dst"), number("dstStride")
	src, srcStride, groups := pointer("src"), number("srcStride"), number("groups")
	band := 8 * t.size // columns in a vector, and so bytes in a transposed group
	bytes, words := scratch(8*band), scratch(8*band)

	to := clone(bytes)
	cover(clone(groups), 1, func() {
		rows := make([]vector, 8)
		for i := range rows {
			rows[i] = t.load(at(src, 0))
			ADDQ(srcStride, src)
		}
		t.storeAll(t.columns(rows), at(to, 0))
		advance(band, to)
	})

	// Rows of dst with nothing between them are written as vectors; others are put together first, then dealt out.
	MOVQ(words, to)
	CMPQ(dstStride, groups)
	CMOVQEQ(dst, to)
	bySize(groups, 8, func(size int) {
		repeatedly(8, func() {
			vs := make([]vector, size)
			for g := range vs {
				vs[g] = t.load(at(bytes, g*band))
			}
			t.storeAll(t.interleave(vs), at(to, 0))
			advance(t.size, bytes)
			advance(size*t.size, to)
		})
		CMPQ(dstStride, groups)
		unless(JEQ, func() {
			repeatedly(band/8, func() {
				for i := 0; i < 8; i += 2 {
					t.copyBytes(at(words, i*size), at(dst, 0), size)
					t.copyBytes(at(words, (i+1)*size), at(dst, 0).Idx(dstStride, 1), size)
					LEAQ(at(dst, 0).Idx(dstStride, 2), dst)
				}
				advance(8*size, words)
			})
		})
	})
	leave()
}

func repeatedly(times int, body func()) {
	n := GP64()
	MOVQ(U32(times), n)
	cover(n, 1, body)
}
