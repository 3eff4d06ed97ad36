package simd

// A word holds the codes of 32 bases, the first in the lowest bits: 0 for A, 1 for C, 2 for G, and 3 for T or U.
const wordBases = 32

// PackBases writes the codes of the bases that text starts with, in either case, and returns their number n.
// It writes the first n/32+1 words, with zeros after the last base, and words has room for len(text)/32+1.
func (s *Set) PackBases(words []uint64, text []byte) int {
	require(len(words) > len(text)/wordBases, "simd: PackBases: words is too short")
	n := s.packVectors(words, text)
	if n%wordBases != 0 {
		words[n/wordBases] &= 1<<(n%wordBases*2) - 1
		return n
	}
	for taken := wordBases; taken == wordBases; n += taken {
		words[n/wordBases], taken = packWord(text[n:])
	}
	return n
}

// Kmers sets keys[i] to the k-mer that starts at base i of words, as a number with its first base highest, or to its
// reverse complement if that is smaller. K is from 1 to 32, len(keys) is a multiple of 8, and words has a spare one
// after that in which the last k-mer starts.
func (s *Set) Kmers(keys, words []uint64, k int) {
	require(1 <= k && k <= wordBases && len(keys)%8 == 0, "simd: Kmers: want k from 1 to 32, and keys in 8s")
	require(len(words) > (len(keys)+wordBases-1)/wordBases, "simd: Kmers: words is too short")
	if len(keys) > 0 && !s.kmerVectors(keys, words, k) {
		kmersGeneric(keys, words, k)
	}
}
