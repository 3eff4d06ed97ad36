package simd

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// measure times run on every set; size is the bytes that one run works through.
func measure(b *testing.B, shape string, size int, run func(s *Set)) {
	for _, name := range names {
		b.Run(shape+"/"+name, func(b *testing.B) {
			s := setOrSkip(b, name)
			b.SetBytes(int64(size))
			for b.Loop() {
				run(s)
			}
		})
	}
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // never fails
	return data
}

type shape struct{ rows, width int }

func (s shape) String() string { return fmt.Sprintf("%dx%d", s.rows, s.width) }
func (s shape) size() int      { return s.rows * s.width }

func BenchmarkAnd(b *testing.B) {
	for _, size := range []int{512, 8 << 10, 64 << 10} {
		x := noise(size + 64)
		measure(b, fmt.Sprint(size), size, func(s *Set) { s.And(x[:size], x, x[64:]) })
	}
}

func BenchmarkOr(b *testing.B) {
	const size = 64 << 20
	x, y := noise(size), noise(size)
	measure(b, fmt.Sprint(size), size, func(s *Set) { s.Or(x, x, y) })
}

func BenchmarkGather(b *testing.B) {
	for _, size := range []int{16 << 10, 256 << 20} {
		base := noise(size)
		for _, sh := range []shape{{64, 4}, {64, 64}, {64, 1024}} {
			dst, offsets := make([]byte, sh.size()), make([]uint64, 1<<20)
			for i := range offsets {
				offsets[i] = uint64(rand.IntN(size/sh.width) * sh.width)
			}
			next := 0
			measure(b, fmt.Sprint(sh, "of", size), sh.size(), func(s *Set) {
				batch := offsets[next:][:sh.rows]
				next = (next + sh.rows) % len(offsets)
				s.Prefetch(base, batch, sh.width)
				s.Gather(dst, base, batch, sh.width)
			})
		}
	}
}

func BenchmarkCount(b *testing.B) {
	for _, sh := range []shape{{1, 64}, {30, 64}, {120, 64}, {970, 64}, {30, 1}, {970, 1}, {120, 4}, {970, 32}, {120, 1024}, {120, 8192}, {970, 8192}} {
		rows, counts := noise(sh.size()), make([]uint32, 8*sh.width)
		measure(b, sh.String(), sh.size(), func(s *Set) { s.Count(counts, rows, sh.width) })
	}
}

func BenchmarkAtLeast(b *testing.B) {
	counts, mask := make([]uint32, 512), make([]uint64, 8)
	measure(b, "512", 4*len(counts), func(s *Set) { s.AtLeast(mask, counts, 96) })
}

func BenchmarkScreen(b *testing.B) {
	for _, sh := range []shape{{8, 64}, {30, 64}, {70, 64}, {30, 4}, {30, 8192}} {
		rows, mask := noise(sh.size()), make([]uint64, sh.width)
		measure(b, sh.String(), sh.size(), func(s *Set) { s.Screen(mask, rows, sh.width, sh.rows-4) })
	}
}

func BenchmarkTranspose(b *testing.B) {
	const cols = 8192
	for _, c := range []struct{ rows, stride int }{{8, 1}, {32, 4}, {128, 16}, {512, 64}, {512, 128}, {512, 192}, {512, 256}, {512, 1024}} {
		src, dst := noise(c.rows*cols/8), make([]byte, cols*c.stride)
		measure(b, fmt.Sprintf("%dx%dinto%d", c.rows, cols, c.stride), len(src), func(s *Set) {
			s.Transpose(dst, c.stride, src, cols/8, c.rows, cols)
		})
	}
}
