package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // so that the code reads as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // so that the code reads as assembly
	"github.com/mmcloughlin/avo/reg"
)

func (t target) hash() {
	t.kernel("hash", "(dst, keys []uint64, seed uint64)", "mixes whole vectors of keys.")
	dst, keys, n := pointer("dst"), pointer("keys"), length("keys")
	seed := t.spreadWord(number("seed"))
	first, second := t.multiplier(0xbf58476d1ce4e5b9), t.multiplier(0x94d049bb133111eb)
	consume(n, t.size/8, func() {
		v := t.vector()
		t.xor(at(keys, 0), seed, v)
		t.xorShifted(v, 30)
		first(v)
		t.xorShifted(v, 27)
		second(v)
		t.xorShifted(v, 31)
		t.move(v, at(dst, 0))
		advance(t.size, dst, keys)
	})
	leave()
}

// reduce takes the upper half of a 128-bit product from two products of 32-bit halves.
func (t target) reduce() {
	t.kernel("reduce", "(hashes []uint64, limit, shift, scale uint64)", "reduces whole vectors, for a limit and a scale below 2^32.")
	hashes, n := pointer("hashes"), length("hashes")
	shift := number("shift")
	ADDQ(U8(32), shift)
	limit, down, scale := t.spreadWord(number("limit")), t.spreadWord(shift), t.spreadWord(number("scale"))
	consume(n, t.size/8, func() {
		low, high := t.load(at(hashes, 0)), t.vector()
		VPSRLQ(U8(32), low, high)
		VPMULUDQ(limit, low, low)
		VPMULUDQ(limit, high, high)
		VPSRLQ(U8(32), low, low)
		VPADDQ(low, high, high)
		VPSRLVQ(down, high, high)
		VPMULUDQ(scale, high, high)
		t.move(high, at(hashes, 0))
		advance(t.size, hashes)
	})
	leave()
}

// spreadWord fills a vector with copies of a 64-bit number.
func (t target) spreadWord(n reg.Register) vector {
	x, v := XMM(), t.vector()
	VMOVQ(n, x)
	VPBROADCASTQ(x, v)
	return v
}

func (t target) constant(value uint64) vector {
	r := GP64()
	MOVQ(U64(value), r)
	return t.spreadWord(r)
}

func (t target) xorShifted(v vector, by int) {
	shifted := t.vector()
	VPSRLQ(U8(by), v, shifted)
	t.xor(shifted, v, v)
}

// multiplier loads a factor, and returns what emits a multiplication by it. AVX2 multiplies only 32-bit halves.
func (t target) multiplier(factor uint64) func(v vector) {
	whole := t.constant(factor)
	if t == avx512 {
		return func(v vector) { VPMULLQ(whole, v, v) }
	}
	upper := t.constant(factor >> 32)
	return func(v vector) {
		cross, other := t.vector(), t.vector()
		VPSRLQ(U8(32), v, cross)
		VPMULUDQ(whole, cross, cross)
		VPMULUDQ(upper, v, other)
		VPMULUDQ(whole, v, v)
		VPADDQ(other, cross, cross)
		VPSLLQ(U8(32), cross, cross)
		VPADDQ(cross, v, v)
	}
}
