package simd

import "math/bits"

// packWord returns the codes of up to 32 bases that text starts with, and their number.
func packWord(text []byte) (packed uint64, n int) {
	for ; n < wordBases; n += 8 {
		var letters uint64 // those that text lacks are zero, and so no bases
		if left := len(text) - n; left < 8 && len(text) >= 8 {
			letters = le.Uint64(text[len(text)-8:]) >> (64 - 8*left)
		} else {
			letters = word(text[n:])
		}
		codes, wrong := eightCodes(letters)
		if packed |= codes << (2 * n & 63); wrong != 0 {
			n += bits.TrailingZeros64(wrong) / 8
			return packed & (1<<(2*n&63) - 1), n
		}
	}
	return packed, n
}

// eightCodes returns the codes of eight letters in 16 bits, and bits set in the bytes of those that are no bases.
func eightCodes(letters uint64) (codes, wrong uint64) {
	// Bits 1 to 3 tell A, C, G and T or U apart. A letter is a base if its code leads back to it.
	const each = 0x0101010101010101
	codes = (letters>>1 ^ letters>>2) & (3 * each)
	low, high := codes&each, codes>>1&each
	isT := low & high
	wrong = letters&^(0x20*each|isT) ^ ('A'*each + 2*low + 6*high + 11*isT)
	return (codes | codes>>6) & 0x000f000f000f000f * 0x0001_0010_0100_1000 >> 48, wrong
}

// ReverseComplement returns the other strand of a word of 32 bases, as PackBases writes them.
func ReverseComplement(packed uint64) uint64 {
	packed = bits.ReverseBytes64(^packed)
	packed = packed>>4&0x0f0f0f0f0f0f0f0f | packed&0x0f0f0f0f0f0f0f0f<<4
	return packed>>2&0x3333333333333333 | packed&0x3333333333333333<<2
}

func kmersGeneric(keys, words []uint64, k int) {
	spare := uint(64-2*k) & 63
	mask := ^uint64(0) >> spare
	for ; len(keys) > 0; keys, words = keys[min(len(keys), wordBases):], words[1:] {
		// Bases with the first lowest are, once complemented, the other strand with its first highest.
		forward, forwardNext, reverse, reverseNext := ^ReverseComplement(words[0]), ^ReverseComplement(words[1]), ^words[0], ^words[1]
		for i := range keys[:min(len(keys), wordBases)] {
			keys[i] = min(forward>>spare, reverse&mask)
			forward, forwardNext = forward<<2|forwardNext>>62, forwardNext<<2
			reverse, reverseNext = reverse>>2|reverseNext<<62, reverseNext>>2
		}
	}
}
