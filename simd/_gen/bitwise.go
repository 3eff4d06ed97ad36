package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // so that the code reads as assembly
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // so that the code reads as assembly
)

// bitwise emits And or Or. It only ever moves forwards, and reads bytes before it writes them, so that an input may
// overlap dst from ahead.
func (t target) bitwise(name string, op func(a, b, dst Op)) {
	t.kernel(name, "(dst, a, b []byte)", "sets dst to a "+name+" b.")
	dst, a, b, n := pointer("dst"), pointer("a"), pointer("b"), length("dst")
	for _, vectors := range []int{4, 1} {
		consume(n, vectors*t.size, func() {
			vs := make([]vector, vectors)
			for i := range vs {
				vs[i] = t.load(at(a, i*t.size))
				op(at(b, i*t.size), vs[i], vs[i])
			}
			t.storeAll(vs, at(dst, 0))
			advance(vectors*t.size, dst, a, b)
		})
	}
	for size := t.size / 2; size > 0; size /= 2 {
		TESTQ(U32(size), n)
		unless(JZ, func() {
			v := t.repeat(at(a, 0), size)
			op(t.repeat(at(b, 0), size), v, v)
			t.storeFirst(v, at(dst, 0), size)
			advance(size, dst, a, b)
		})
	}
	leave()
}
