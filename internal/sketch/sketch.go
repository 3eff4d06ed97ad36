// Package sketch sums a document up in under a kilobyte: how many distinct keys it has, and which.
//
// Keys are hashed into bins, and each bin keeps its least hash (one-permutation MinHash). The more distinct
// keys there are, the smaller those minima; and two documents agree in a bin as often as they share a key.
package sketch

import (
	"math"
	"slices"

	"github.com/rambo/rambo/simd"
)

const (
	// Bins is the length of a signature.
	Bins = 64
	// Empty stands in a bin of a signature that no key fell into.
	Empty = math.MaxUint32

	fineBits = 12 // 4,096 bins count keys to within 1.6%
)

// A Sketch is what the planner knows of a document.
type Sketch struct {
	Keys       uint64 // an estimate of the distinct keys
	Signature  [Bins]uint32
	Magnitudes Magnitudes
	RoughKeys  uint64  // the estimate that the magnitudes give
	Detail     *Detail // if it was asked for
}

// Shared returns the number of bins in which both signatures have the same key.
func (s *Sketch) Shared(other *Sketch) int {
	shared := 0
	for bin, least := range s.Signature {
		if least == other.Signature[bin] && least != Empty {
			shared++
		}
	}
	return shared
}

// A Sketcher makes one sketch after another.
type Sketcher struct {
	Kernels  *simd.Set
	Detailed bool

	hashes []uint64
	// Each bin holds the complement of its least hash, so that zero means empty.
	bins [1 << fineBits]uint64
}

// Add takes keys of the current document.
func (s *Sketcher) Add(keys []uint64) {
	const seed = 0x5ce7c4ed5ce7c4ed // Mix keeps 0, and that key, poly-A, would be the least in every genome
	s.hashes = slices.Grow(s.hashes[:0], len(keys))[:len(keys)]
	s.Kernels.Hash(s.hashes, keys, seed)
	for _, hash := range s.hashes {
		bin := &s.bins[hash%(1<<fineBits)]
		*bin = max(*bin, ^hash)
	}
}

// Finish returns the sketch of the keys added since the last call.
func (s *Sketcher) Finish() (sketch Sketch) {
	const fine = len(s.bins) / Bins
	var used, sum float64
	for bin := range Bins {
		var best uint64
		for _, value := range s.bins[bin*fine:][:fine] {
			best = max(best, value)
			sum += float64(int64(^value >> 1))
			used += float64(int(min(value, 1)))
		}
		sketch.Signature[bin] = Empty
		if best != 0 {
			// A float keeps the order, and tells even the tiny minima of a huge document apart.
			sketch.Signature[bin] = math.Float32bits(float32(^best))
		}
	}
	// This is the most likely rate of a Poisson process, given when each bin saw its first event, if it did.
	sketch.Keys = uint64(math.Round(used * float64(len(s.bins)) / (sum / (1 << 63))))
	sketch.Magnitudes = s.magnitudes()
	sketch.RoughKeys = uint64(math.Round(sketch.Magnitudes.keys()))
	if s.Detailed {
		sketch.Detail = s.detail()
	}
	clear(s.bins[:])
	return sketch
}
