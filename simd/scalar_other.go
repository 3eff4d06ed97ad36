//go:build !amd64 || noasm

package simd

// These kernels have no NEON version, so it too leaves all their work to the portable loops.

func (*Set) hashVectors(_, _ []uint64, _ uint64) int { return 0 }

func (*Set) reduceVectors(_ []uint64, _, _, _ uint64) int { return 0 }

func (*Set) accumulateVectors([]uint32) (done int, sum, most uint32) { return 0, 0, 0 }

func (*Set) packVectors([]uint64, []byte) int { return 0 }

func (*Set) kmerVectors(_, _ []uint64, _ int) bool { return false }
