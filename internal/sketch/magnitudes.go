package sketch

import "math"

// magnitudeBins count a union to within 5%, where a signature's bins are off by an eighth.
const magnitudeBins = 8 * Bins

// Magnitudes say how small the least hash of each of many bins is, in half powers of two: from 1 for the largest to 127,
// and 0 for an empty bin. They cannot tell which keys documents share, but they count the keys of any union.
// A word holds the eight that make up a bin of the signature.
type Magnitudes [magnitudeBins / 8]uint64

// A magnitude is how far the exponent and the first bit of a hash's float32 lie below those of 2^64.
const magnitudeShift, topMagnitude = 22, 2 * (127 + 64)

// hashAt has for each magnitude the mean of its hashes, as a share of all. An empty bin has searched them all.
var hashAt = func() (hashes [128]float64) {
	hashes[0] = 1
	for m := uint32(1); m < uint32(len(hashes)); m++ {
		hashes[m] = float64(math.Float32frombits((topMagnitude-m)<<magnitudeShift|1<<(magnitudeShift-1))) / (1 << 64)
	}
	return hashes
}()

func (s *Sketcher) magnitudes() (m Magnitudes) {
	const fine = len(s.bins) / magnitudeBins
	for bin := range magnitudeBins {
		var best uint64
		for _, value := range s.bins[bin*fine:][:fine] {
			best = max(best, value)
		}
		if best != 0 {
			magnitude := topMagnitude - math.Float32bits(float32(^best))>>magnitudeShift
			m[bin/8] |= uint64(min(max(magnitude, 1), 127)) << (bin % 8 * 8)
		}
	}
	return m
}

// add makes m the magnitudes of a union: the larger of each pair, eight at a time.
func (m *Magnitudes) add(other *Magnitudes) {
	const tops = 0x8080808080808080
	for i, b := range other {
		notLess := ((m[i] | tops) - b) & tops
		m[i] = b ^ (m[i]^b)&(notLess-notLess>>7)
	}
}

// keys estimates the distinct keys, as [Sketcher.Finish] does from finer bins. It counts from the least hash of each
// word on. That one is in the signature, and documents that are merged for their like signatures have no new key there.
func (m *Magnitudes) keys() float64 {
	var sum float64
	used := 0
	for _, word := range m {
		if word == 0 {
			continue
		}
		var least uint64
		for range 8 {
			magnitude := word & 127
			sum, used, least, word = sum+hashAt[magnitude], used+int(min(magnitude, 1)), max(least, magnitude), word>>8
		}
		sum, used = sum-8*hashAt[least], used-1
	}
	return magnitudeBins * float64(used) / max(sum, hashAt[127])
}
