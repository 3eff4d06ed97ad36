package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // so that the code reads as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // so that the code reads as assembly
)

// lookup returns a table for VPSHUFB, in both lanes.
func lookup(name string, entries [16]byte) vector {
	var words [4]uint32
	for i, entry := range entries {
		words[i/4] |= uint32(entry) << (8 * (i % 4))
	}
	return avx2.repeat(at(table(name, words[:]...), 0), 16)
}

// packBases serves both sets: a read is only a few vectors long.
func packBases() {
	avx2.kernel("packBases", "(words []uint64, text []byte) int", "packs whole vectors, and returns how many of their first letters are bases.")
	words, text, n := pointer("words"), pointer("text"), length("text")
	// The low four bits tell A, C, G, T and U apart. A byte is one of them if those lead back to it.
	letters := lookup("letters", [16]byte{0xff, 'A', 0xff, 'C', 'T', 'U', 0xff, 'G', 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff})
	codes := lookup("codes", [16]byte{3: 1, 7: 2, 4: 3, 5: 3})
	firstBytes := lookup("firstBytes", [16]byte{0, 4, 8, 12})
	upperCase, pairs, fours := avx2.constant(0xdfdfdfdfdfdfdfdf), avx2.constant(0x0401040104010401), avx2.constant(0x0010000100100001)
	taken, valid, stop := GP64(), GP64(), newLabel("stop")
	XORQ(taken, taken)
	consume(n, 32, func() {
		v, expected, upper := avx2.load(at(text, 0)), YMM(), XMM()
		VPAND(upperCase, v, v)
		VPSHUFB(v, letters, expected)
		VPCMPEQB(v, expected, expected)
		VPMOVMSKB(expected, valid.As32())
		VPSHUFB(v, codes, v)
		VPMADDUBSW(pairs, v, v)
		VPMADDWD(fours, v, v)
		VPSHUFB(firstBytes, v, v)
		VEXTRACTI128(U8(1), v, upper)
		VPUNPCKLDQ(upper, v.AsX(), v.AsX())
		VMOVQ(v.AsX(), at(words, 0))
		XORL(I32(-1), valid.As32())
		unless(JZ, func() {
			BSFL(valid.As32(), valid.As32())
			ADDQ(valid, taken)
			JMP(stop)
		})
		advance(32, text, taken)
		advance(8, words)
	})
	Label(string(stop))
	Store(taken, ReturnIndex(0))
	leave()
}

// kmers serves both sets too. Each key is cut out of two neighbouring words, so that none waits for the one before.
func kmers() {
	avx2.kernel("kmers", "(keys, words []uint64, k int)", "takes a k of up to 31, so that keys can be compared as signed numbers.")
	keys, n, words, down := pointer("keys"), length("keys"), pointer("words"), number("k")
	SHLQ(U8(1), down)
	NEGQ(down)
	ADDQ(U8(64), down)
	spare, mask := avx2.spreadWord(down), avx2.constant(^uint64(0))
	VPSRLVQ(spare, mask, mask)
	var ahead, behind []uint32 // the bits of a word before each of its letters, and from there on
	for letter := range uint32(32) {
		ahead, behind = append(ahead, 2*letter, 0), append(behind, 64-2*letter, 0)
	}
	before, after := table("before", ahead...), table("after", behind...)
	var high, low [16]byte // two letters, swapped, in either half of a byte
	for i := range byte(16) {
		low[i] = i>>2 | i&3<<2
		high[i] = low[i] << 4
	}
	toHigh, toLow, nibble := lookup("toHigh", high), lookup("toLow", low), avx2.constant(0x0f0f0f0f0f0f0f0f)
	backwards := lookup("backwards", [16]byte{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8})
	// mirrored puts a word's first letter highest.
	mirrored := func(word vector) vector {
		v, upper := YMM(), YMM()
		VPSHUFB(backwards, word, v)
		VPSRLQ(U8(4), v, upper)
		VPAND(nibble, v, v)
		VPAND(nibble, upper, upper)
		VPSHUFB(v, toHigh, v)
		VPSHUFB(upper, toLow, upper)
		VPOR(upper, v, v)
		return v
	}
	loop, done := here("loop"), newLabel("done")
	first, second := avx2.repeat(at(words, 0), 8), avx2.repeat(at(words, 8), 8)
	firstMirrored, secondMirrored := mirrored(first), mirrored(second)
	for offset := 0; offset < 256; offset += 32 {
		if offset%64 == 0 {
			SUBQ(U8(8), n)
			JL(done)
		}
		forward, reverse, rest := YMM(), YMM(), YMM()
		VPSLLVQ(at(before, offset), firstMirrored, forward)
		VPSRLVQ(at(after, offset), secondMirrored, rest)
		VPOR(rest, forward, forward)
		VPSRLVQ(spare, forward, forward)
		// Letters with the first lowest are, once complemented, the other strand with its first highest.
		VPSRLVQ(at(before, offset), first, reverse)
		VPSLLVQ(at(after, offset), second, rest)
		VPOR(rest, reverse, reverse)
		VPANDN(mask, reverse, reverse)
		VPCMPGTQ(reverse, forward, rest)
		VBLENDVPD(rest, reverse, forward, forward)
		VMOVDQU(forward, at(keys, offset))
	}
	advance(256, keys)
	advance(8, words)
	TESTQ(n, n)
	JNZ(loop)
	Label(string(done))
	leave()
}
