package terms

import (
	"slices"

	"github.com/rambo/rambo/simd"
)

// appendDNA and its siblings each append a key for every window of the run that letters starts with,
// and return the length of that run.

const invalid = 0xff

var (
	baseCodes  = codes("A", "C", "G", "TU")
	aminoCodes = codes("A", "C", "D", "E", "F", "G", "H", "I", "K", "L", "M", "N", "P", "Q", "R", "S", "T", "V", "W", "Y", "U", "O")
)

// codes numbers groups of letters from 0, in either case.
func codes(groups ...string) (table [256]byte) {
	for letter := range table {
		table[letter] = invalid
	}
	for code, group := range groups {
		for _, letter := range []byte(group) {
			table[letter], table[letter|0x20] = byte(code), byte(code)
		}
	}
	return table
}

// appendLongDNA handles windows of 33 to 64 bases. The key is a hash of the smaller 128-bit code.
func appendLongDNA(keys []uint64, letters []byte, width int) ([]uint64, int) {
	mask := ^uint64(0) >> (128 - 2*width)
	top := uint(2*width-66) & 63
	var forwardHigh, forwardLow, reverseHigh, reverseLow uint64
	for i, letter := range letters {
		code := uint64(baseCodes[letter])
		if code == invalid {
			return keys, i
		}
		forwardHigh, forwardLow = (forwardHigh<<2|forwardLow>>62)&mask, forwardLow<<2|code
		reverseHigh, reverseLow = reverseHigh>>2|(3-code)<<top, reverseLow>>2|reverseHigh<<62
		if i+1 < width {
			continue
		}
		high, low := forwardHigh, forwardLow
		if reverseHigh < high || reverseHigh == high && reverseLow < low {
			high, low = reverseHigh, reverseLow
		}
		keys = append(keys, simd.Mix(high)^low)
	}
	return keys, len(letters)
}

// appendProtein's key is the sum of Mix(code+1) * golden^(letters that follow it in the window).
func appendProtein(keys []uint64, letters []byte, width int) ([]uint64, int) {
	leaving := uint64(1)
	for range width {
		leaving *= golden
	}
	var sum uint64
	for i, letter := range letters {
		if aminoCodes[letter] == invalid {
			return keys, i
		}
		sum = sum*golden + simd.Mix(uint64(aminoCodes[letter])+1)
		if i >= width {
			sum -= leaving * simd.Mix(uint64(aminoCodes[letters[i-width]])+1)
		}
		if i+1 >= width {
			keys = append(keys, sum)
		}
	}
	return keys, len(letters)
}

// anchor replaces each key by one whose upper bits come from the sub-word's minimizer alone.
// inner holds the keys of the run's minimizer-long windows, and is overwritten.
func anchor(keys, inner []uint64) {
	for i, key := range inner {
		inner[i] = simd.Mix(key + golden)
	}
	window := len(inner) - len(keys) + 1
	for i, key := range keys {
		keys[i] = simd.Mix(slices.Min(inner[i:i+window]))<<ownBits | simd.Mix(key)&(1<<ownBits-1)
	}
}
