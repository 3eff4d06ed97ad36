package terms

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A roller holds the 2-bit codes of the last 32 bases: the newest lowest, and complemented with the newest highest.
type roller struct{ forward, reverse uint64 }

// appendDNA handles windows of up to 32 bases. The key is the smaller of the two strands' 2-bit codes.
func appendDNA(keys []uint64, letters []byte, width int) ([]uint64, int) {
	const lanes = 8
	start := len(keys)
	keys = slices.Grow(keys, len(letters))
	out := keys[start:][:len(letters)] // first a key for each letter, whether or not a whole window ends there
	mask, down := ^uint64(0)>>(64-2*width), uint(64-2*width)&63
	var r roller
	run := 0
	if width+lanes-1 <= 32 {
		r, run = rollEights(out, letters, mask, (down-2*(lanes-1))&63)
	}
	for ; run < len(letters) && baseCodes[letters[run]] != invalid; run++ {
		code := uint64(baseCodes[letters[run]])
		r = roller{r.forward<<2 | code, r.reverse>>2 | ^code<<62}
		out[run] = min(r.forward&mask, r.reverse>>down)
	}
	return keys[:start+copy(out, out[min(run, width-1):run])], run
}

// rollEights takes eight letters at a time for as long as all are valid, and returns how many it took.
func rollEights(out []uint64, letters []byte, mask uint64, down uint) (r roller, run int) {
	for ; run+8 <= len(letters); run += 8 {
		codes, wrong := eightCodes(binary.LittleEndian.Uint64(letters[run:]))
		if wrong != 0 {
			break
		}
		r = roller{r.forward<<16 | pack(bits.ReverseBytes64(codes)), r.reverse>>16 | ^pack(codes)<<48}
		f, b, keys := r.forward, r.reverse>>(down&63), (*[8]uint64)(out[run:])
		keys[0], keys[1] = min(f>>14&mask, b&mask), min(f>>12&mask, b>>2&mask)
		keys[2], keys[3] = min(f>>10&mask, b>>4&mask), min(f>>8&mask, b>>6&mask)
		keys[4], keys[5] = min(f>>6&mask, b>>8&mask), min(f>>4&mask, b>>10&mask)
		keys[6], keys[7] = min(f>>2&mask, b>>12&mask), min(f&mask, b>>14)
	}
	return r, run
}

// eightCodes returns the code of each of eight letters in its byte, and bits set in the bytes of those that are not valid.
func eightCodes(word uint64) (codes, wrong uint64) {
	// Bits 1 to 3 tell A, C, G and T or U apart. A letter is valid if its code leads back to it.
	const each = 0x0101010101010101
	codes = (word>>1 ^ word>>2) & (3 * each)
	low, high := codes&each, codes>>1&each
	isT := low & high
	return codes, word&^(0x20*each|isT) ^ ('A'*each + 2*low + 6*high + 11*isT)
}

// PackBases returns the 2-bit codes of the valid letters that text starts with, up to 32, the first in the lowest bits.
func PackBases(text []byte) (word uint64, n int) {
	for ; n < 32 && n+8 <= len(text); n += 8 {
		codes, wrong := eightCodes(binary.LittleEndian.Uint64(text[n:]))
		if wrong != 0 {
			break
		}
		word |= pack(codes) << (2 * n & 63)
	}
	if left := len(text) - n; n < 32 && left < 8 && n >= 8 && left > 1 { // the last eight letters, of which some are taken already
		codes, wrong := eightCodes(binary.LittleEndian.Uint64(text[len(text)-8:]))
		valid := bits.TrailingZeros64(wrong)/8 - (8 - left)
		return word | pack(codes)>>(2*(8-left))&(1<<(2*valid)-1)<<(2*n), n + valid
	}
	for ; n < min(32, len(text)) && baseCodes[text[n]] != invalid; n++ {
		word |= uint64(baseCodes[text[n]]) << (2 * n & 63)
	}
	return word, n
}

// pack brings the 2-bit codes of eight bytes together in 16 bits.
func pack(codes uint64) uint64 {
	codes = (codes | codes>>6) & 0x000f000f000f000f
	return codes * 0x0001_0010_0100_1000 >> 48
}
