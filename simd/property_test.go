package simd

import (
	"math"
	"testing"
	"unsafe"

	"pgregory.net/rapid"
)

// shifted places each slice the next of shifts bytes into a cache line, between margins that a stray write would change.
func shifted(shifts []int) func(size, align int) (slice, around []byte) {
	return func(size, align int) (slice, around []byte) {
		const margin = 128
		shift := shifts[0] &^ (align - 1)
		shifts = shifts[1:]
		block := make([]byte, size+2*margin+128)
		start := int(-uintptr(unsafe.Pointer(&block[0]))%64) + shift
		around = block[start:][:size+2*margin]
		return around[margin:][:size], around
	}
}

func TestProperties(t *testing.T) {
	upTo := func(t *rapid.T, most int, name string) int { return rapid.IntRange(0, most).Draw(t, name) }
	spare := func(t *rapid.T) int { return upTo(t, 3, "spare") }
	width := func(t *rapid.T) int {
		return rapid.SampledFrom([]int{64, 1, 2, 4, 8, 16, 32, 128, 192, 320, 1024}).Draw(t, "width")
	}
	bitwise := func(op func(k kernels, dst, a, b []byte)) func(t *rapid.T) call {
		return func(t *rapid.T) call {
			if rapid.Bool().Draw(t, "slide") {
				return slideCall(op, upTo(t, 5000, "length"), upTo(t, 600, "distance"))
			}
			return bitwiseCall(op, upTo(t, 5000, "length"), spare(t))
		}
	}
	for _, kernel := range []struct {
		name string
		draw func(t *rapid.T) call
	}{
		{"And", bitwise(kernels.And)},
		{"Or", bitwise(kernels.Or)},
		{"Gather", func(t *rapid.T) call {
			return gatherCall(upTo(t, 200, "rows"), width(t), upTo(t, 5000, "slack"), spare(t))
		}},
		{"Count", func(t *rapid.T) call {
			w := width(t)
			return countCall(upTo(t, max(40000/w, 300), "rows"), w, spare(t))
		}},
		{"AtLeast", func(t *rapid.T) call {
			least := rapid.OneOf(rapid.Uint32(), rapid.Uint32Range(math.MaxInt32-1, math.MaxInt32+2))
			return atLeastCall(8*upTo(t, 300, "bytes"), least.Draw(t, "least"), spare(t))
		}},
		{"Screen", func(t *rapid.T) call {
			return screenCall(rapid.IntRange(1, maxScreenRows).Draw(t, "rows"), width(t), spare(t))
		}},
		{"Hash", func(t *rapid.T) call { return hashCall(upTo(t, 300, "keys"), spare(t)) }},
		{"Reduce", func(t *rapid.T) call { return reduceCall(upTo(t, 300, "hashes")) }},
		{"Accumulate", func(t *rapid.T) call { return accumulateCall(upTo(t, 300, "numbers")) }},
		{"PackBases", func(t *rapid.T) call { return packCall(upTo(t, 300, "letters"), rapid.Byte().Draw(t, "other")) }},
		{"Kmers", func(t *rapid.T) call { return kmersCall(8*upTo(t, 40, "eights"), 1+upTo(t, 31, "k")) }},
		{"Transpose", func(t *rapid.T) call {
			return transposeCall(8*upTo(t, 80, "groups"), 64*upTo(t, 40, "words"), upTo(t, 300, "dstGap"), upTo(t, 70, "srcGap"))
		}},
	} {
		t.Run(kernel.name, func(t *testing.T) {
			eachSet(t, func(t *testing.T, s *Set, reference kernels) {
				rapid.Check(t, func(t *rapid.T) {
					c, seed := kernel.draw(t), rapid.Uint64().Draw(t, "seed")
					shifts := rapid.SliceOfN(rapid.IntRange(0, 63), 3, 3).Draw(t, "shifts")
					c.run(s, seed, shifted(shifts)).mustBe(t, c.run(reference, seed, shifted(shifts)), kernel.name)
				})
			})
		})
	}
}
