//go:build !amd64 || noasm

package simd

// NEON cannot multiply 64-bit numbers, so it too leaves all of them to the portable loop.

func (*Set) hashVectors(_, _ []uint64, _ uint64) int { return 0 }

func (*Set) reduceVectors(_ []uint64, _, _, _ uint64) int { return 0 }
