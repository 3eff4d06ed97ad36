package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // so that the code reads as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // so that the code reads as assembly
)

// accumulate serves both sets. A prefix sum is bound by its shuffles, and wider vectors would need more of them.
func accumulate() {
	avx2.kernel("accumulate", "(numbers []uint32) (sum, most uint32)", "turns the whole vectors into running sums.")
	numbers, n := pointer("numbers"), length("numbers")
	last := avx2.load(at(table("last", 7, 7, 7, 7, 7, 7, 7, 7), 0))
	sum, most := avx2.zero(), avx2.zero()
	consume(n, 8, func() {
		v, shifted := avx2.load(at(numbers, 0)), YMM()
		for _, bytes := range []uint8{4, 8} {
			VPSLLDQ(U8(bytes), v, shifted)
			VPADDD(shifted, v, v)
		}
		VPSHUFD(U8(0xff), v, shifted)
		VPERM2I128(U8(0x08), shifted, shifted, shifted) // the lower lane's total, in the upper lane alone
		VPADDD(shifted, v, v)
		// The total is taken before the sum so far is added, so that one vector waits only an addition for the next.
		VPERMD(v, last, shifted)
		VPADDD(sum, v, v)
		VPADDD(shifted, sum, sum)
		VPMAXUD(v, most, most)
		VMOVDQU(v, at(numbers, 0))
		advance(32, numbers)
	})
	other := XMM()
	VEXTRACTI128(U8(1), most, other)
	for _, order := range []uint8{0x4e, 0xb1} {
		VPMAXUD(other, most.AsX(), most.AsX())
		VPSHUFD(U8(order), most.AsX(), other)
	}
	VPMAXUD(other, most.AsX(), most.AsX())
	for i, v := range []vector{sum, most} {
		result := GP32()
		VMOVD(v.AsX(), result)
		Store(result, ReturnIndex(i))
	}
	leave()
}
