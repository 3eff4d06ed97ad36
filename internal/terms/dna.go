package terms

import (
	"slices"

	"github.com/rambo/rambo/simd"
)

// appendDNA handles windows of up to 32 bases. The key is the smaller of the two strands' 2-bit codes.
func (k *Keys) appendDNA(kernels *simd.Set, keys []uint64, letters []byte, width int) ([]uint64, int) {
	words := len(letters)/32 + 2
	k.packed = slices.Grow(k.packed[:0], words)[:words]
	run := kernels.PackBases(k.packed, letters)
	start, windows := len(keys), max(0, run-width+1)
	keys = slices.Grow(keys, windows+7)
	kernels.Kmers(keys[start:start+(windows+7)&^7], k.packed, width)
	return keys[:start+windows], run
}
