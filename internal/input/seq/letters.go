package seq

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/rambo/rambo/internal/input/charset"
)

// copyLetters copies the bytes from 'A' to 0x7f that src starts with, and returns their number.
// It may write further, but not past len(src). All that needs a parser's thought lies outside that range.
func copyLetters(dst, src []byte) int {
	const lift, tops = 0x3f3f3f3f3f3f3f3f, 0x8080808080808080
	dst = dst[:len(src)]
	n := 0
	for ; n+16 <= len(src); n += 16 {
		from := (*[16]byte)(src[n : n+16])
		*(*[16]byte)(dst[n : n+16]) = *from
		low, high := binary.LittleEndian.Uint64(from[:8]), binary.LittleEndian.Uint64(from[8:])
		low, high = (^(low+lift)|low)&tops, (^(high+lift)|high)&tops
		if low != 0 {
			return n + bits.TrailingZeros64(low)/8
		}
		if high != 0 {
			return n + 8 + bits.TrailingZeros64(high)/8
		}
	}
	for ; n < len(src) && 'A' <= src[n] && src[n] < utf8.RuneSelf; n++ {
		dst[n] = src[n]
	}
	return n
}

// filler reports whether text starts with what only lays a sequence out, such as a space or a position
// number, and gives that first character's size.
func filler(text []byte) (size int, is bool) {
	const noBreakSpace = 0xa0 // in Windows-1252
	if c := text[0]; c < utf8.RuneSelf {
		return 1, c == ' ' || '\t' <= c && c <= '\r' || '0' <= c && c <= '9' || c == charset.EndOfFile
	}
	r, size := utf8.DecodeRune(text)
	return size, text[0] == noBreakSpace || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
}

// unknown stands for a character that is neither a letter nor filler. It breaks windows, as N does.
const unknown = '?'

func isGap(c byte) bool { return c == '-' || c == '.' }

// Append appends the clean stream of one record's raw sequence.
func Append(dst, raw []byte) []byte { return append(appendLetters(dst, raw, true), '\n') }

// appendLetters drops the gaps of what may be aligned. In a read, the same marks are bases that were not called.
func appendLetters(dst, raw []byte, aligned bool) []byte {
	dst = slices.Grow(dst, len(raw)+1)
	for {
		n := copyLetters(dst[len(dst):cap(dst)], raw)
		dst, raw = dst[:len(dst)+n], raw[n:]
		if len(raw) == 0 {
			return dst
		}
		size, skip := filler(raw)
		if !skip && (!aligned || !isGap(raw[0])) {
			dst = append(dst, unknown)
		}
		raw = raw[size:]
	}
}
