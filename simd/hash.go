package simd

import "math/bits"

// Mix is a bijection in which every bit of the result depends on every bit of x: the finaliser of SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Hash sets dst[i] to Mix(keys[i] ^ seed). dst holds at least len(keys) numbers, and may be keys.
func (s *Set) Hash(dst, keys []uint64, seed uint64) {
	require(len(dst) >= len(keys), "simd: Hash: dst is too short")
	for i := s.hashVectors(dst, keys, seed); i < len(keys); i++ {
		dst[i] = Mix(keys[i] ^ seed)
	}
}

// Reduce maps each hash to a number below limit, shifts that right by less than 64, and multiplies it by scale:
// it becomes (hash*limit/2^64 >> shift) * scale.
func (s *Set) Reduce(hashes []uint64, limit uint64, shift uint8, scale uint64) {
	require(shift < 64, "simd: Reduce: shift is 64 or more")
	if (limit|scale)>>32 == 0 {
		hashes = hashes[s.reduceVectors(hashes, limit, uint64(shift), scale):]
	}
	for i, hash := range hashes {
		number, _ := bits.Mul64(hash, limit)
		hashes[i] = number >> (shift & 63) * scale
	}
}
