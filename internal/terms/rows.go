package terms

import (
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/simd"
)

const (
	golden = 0x9e3779b97f4a7c15

	// GroupRows is how many neighbouring rows a minimizer picks: a page, at a cache line a row.
	// With a minimizer, a block's Range is a multiple of it.
	GroupRows = 64
	// ownBits is how many low bits of an anchored key come from the sub-word itself.
	ownBits = 24
)

// Seed returns the seed of a table, counted from the last. Indexes that differ in their number of
// tables thus agree on the seeds of those that they share, and can be stacked.
func Seed(fromLast int) uint64 { return simd.Mix(golden * uint64(fromLast+1)) }

// NameHash hashes a document's name, for the layouts and shards that place documents by it.
func NameHash(name []byte, seed uint64) uint64 { return simd.Mix(xxhash.Sum64(name) ^ seed) }

// A Mapper maps keys to the rows of one block.
type Mapper struct {
	kernels      *simd.Set
	seed, height uint64
	shift        uint8
	anchored     bool
}

// NewMapper returns the mapper of a block in the table with that seed.
func NewMapper(kernels *simd.Set, s format.Scheme, seed uint64, block *format.Block) Mapper {
	return Mapper{kernels: kernels, seed: seed, height: block.Range, shift: block.Shift, anchored: s.Minimizer != 0}
}

// Rows sets dst[i] to scale times row number n of keys[i], where n is below RowsPerKey. dst may be keys.
func (m *Mapper) Rows(dst, keys []uint64, n int, scale uint64) {
	seed, height, shift := m.seed+uint64(n)*golden, m.height, m.shift&63
	if !m.anchored {
		// Neighbouring keys are shifts of each other, and a single multiplication would leave their rows related.
		m.kernels.Hash(dst, keys, seed)
		m.kernels.Reduce(dst[:len(keys)], height, shift, scale)
		return
	}
	for i, key := range keys {
		group, _ := bits.Mul64(simd.Mix(key>>ownBits^seed), height/GroupRows)
		dst[i] = (group*GroupRows + simd.Mix(key^seed)%GroupRows) >> shift * scale
	}
}
