//go:build noasm || !(amd64 || arm64)

package simd

func available() []isa { return []isa{generic} }

func (*Set) and(dst, a, b []byte) { andGeneric(dst, a, b) }

func (*Set) or(dst, a, b []byte) { orGeneric(dst, a, b) }

func (*Set) prefetch([]byte, []uint64, int) {}

func (*Set) gather(dst, base []byte, offsets []uint64, width int) bool {
	return gatherGeneric(dst, base, offsets, width)
}

func (*Set) count(counts []uint32, rows []byte, width int) { countGeneric(counts, rows, width) }

func (*Set) atLeast(mask []uint64, counts []uint32, least uint32) bool {
	return atLeastGeneric(mask, counts, least)
}

func (*Set) screen(mask []uint64, rows []byte, width, _, least int) bool {
	return screenGeneric(mask, rows, width, least)
}

func (*Set) transpose(dst []byte, dstStride int, src []byte, srcStride, rows, cols int) {
	transposeGeneric(dst, dstStride, src, srcStride, rows, cols)
}
