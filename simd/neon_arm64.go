//go:build !noasm

package simd

// These take the same arguments as their amd64 namesakes, but for Screen, which has a function for each narrow width.

//go:noescape
func andNEON(dst, a, b []byte)

//go:noescape
func orNEON(dst, a, b []byte)

//go:noescape
func prefetchNEON(base []byte, offsets []uint64, width int)

//go:noescape
func gatherNEON(dst, base []byte, offsets []uint64, width int) bool

//go:noescape
func countNEON(counts []uint32, rows []byte, width, n int, rest *[64]byte)

//go:noescape
func atLeastNEON(mask []uint64, counts []uint32, least uint32) bool

//go:noescape
func screenNEON(mask []uint64, rows []byte, width, n, least int) bool

//go:noescape
func screen1NEON(rows []byte, n, least int) uint64

//go:noescape
func screen2NEON(rows []byte, n, least int) uint64

//go:noescape
func screen4NEON(rows []byte, n, least int) uint64

//go:noescape
func screen8NEON(rows []byte, n, least int) uint64

//go:noescape
func transposeNEON(dst []byte, dstStride int, src []byte, srcStride, groups int)
