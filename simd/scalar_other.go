//go:build !amd64 || noasm

package simd

// NEON cannot multiply 64-bit numbers, and would sum only four at a time, so it too leaves these to the portable loops.

func (*Set) hashVectors(_, _ []uint64, _ uint64) int { return 0 }

func (*Set) reduceVectors(_ []uint64, _, _, _ uint64) int { return 0 }

func (*Set) accumulateVectors([]uint32) (done int, sum, most uint32) { return 0, 0, 0 }
