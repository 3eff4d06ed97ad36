package simd

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

// panicOf returns what f panics with, a memory fault included.
func panicOf(f func()) (cause any) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { cause = recover() }()
	f()
	return nil
}

func TestMisusePanics(t *testing.T) {
	b := func(n int) []byte { return make([]byte, n) }
	counts := func(n int) []uint32 { return make([]uint32, n) }
	mask := func(n int) []uint64 { return make([]uint64, n) }
	eachSet(t, func(t *testing.T, s *Set, _ kernels) {
		misuses := map[string]func(){
			"And, short a":            func() { s.And(b(9), b(8), b(9)) },
			"And, short b":            func() { s.And(b(9), b(9), b(8)) },
			"Or, short a":             func() { s.Or(b(9), b(8), b(9)) },
			"Or, short b":             func() { s.Or(b(9), b(9), b(8)) },
			"Prefetch, width 0":       func() { s.Prefetch(b(8), mask(1), 0) },
			"Gather, width 3":         func() { s.Gather(b(3), b(3), mask(1), 3) },
			"Gather, short dst":       func() { s.Gather(b(127), b(64), mask(2), 64) },
			"Gather, short base":      func() { s.Gather(b(64), b(63), mask(1), 64) },
			"Count, width 96":         func() { s.Count(counts(768), b(96), 96) },
			"Count, part of a row":    func() { s.Count(counts(512), b(65), 64) },
			"Count, short counts":     func() { s.Count(counts(511), b(64), 64) },
			"Count, huge width":       func() { s.Count(counts(8), nil, math.MaxInt/2+1) },
			"AtLeast, 9 counts":       func() { s.AtLeast(mask(1), counts(9), 1) },
			"AtLeast, short mask":     func() { s.AtLeast(mask(1), counts(72), 1) },
			"Screen, 256 rows":        func() { s.Screen(mask(1), b(256), 1, 1) },
			"Screen, least 0":         func() { s.Screen(mask(1), b(4), 1, 0) },
			"Screen, least too large": func() { s.Screen(mask(1), b(4), 1, 5) },
			"Screen, short mask":      func() { s.Screen(mask(7), b(64), 64, 1) },
			"Transpose, 9 rows":       func() { s.Transpose(b(128), 2, b(72), 8, 9, 64) },
			"Transpose, 72 columns":   func() { s.Transpose(b(72), 1, b(72), 9, 8, 72) },
			"Transpose, short dst":    func() { s.Transpose(b(511), 1, b(512), 64, 8, 512) },
			"Transpose, short src":    func() { s.Transpose(b(512), 1, b(511), 64, 8, 512) },
			"Transpose, short stride": func() { s.Transpose(b(1024), 1, b(1024), 64, 16, 512) },
			"Transpose, huge stride":  func() { s.Transpose(b(512), 1, b(512), math.MaxInt/2+1, 8, 512) },
		}
		for _, width := range widths {
			for _, offset := range []uint64{2, 1 << 63, math.MaxUint64} {
				misuses[fmt.Sprintf("Gather, width %d at %d", width, offset)] = func() {
					s.Gather(b(2*width), b(width+1), []uint64{1, offset}, width)
				}
			}
		}
		for name, misuse := range misuses {
			if message, _ := panicOf(misuse).(string); !strings.HasPrefix(message, "simd: ") {
				t.Errorf("%s was not refused", name)
			}
		}
	})
}

func TestKernelsDoNotAllocate(t *testing.T) {
	eachSet(t, func(t *testing.T, s *Set, _ kernels) {
		allocations := testing.AllocsPerRun(10, func() {
			var (
				a, b          [512]byte
				counts        [512]uint32
				mask, offsets [8]uint64
			)
			s.And(a[:], a[:], b[:])
			s.Or(a[:], a[:], b[:])
			s.Prefetch(b[:], offsets[:], 64)
			s.Gather(a[:], b[:], offsets[:], 64)
			s.Count(counts[:], a[:], 64)
			s.AtLeast(mask[:], counts[:], 1)
			s.Screen(mask[:], a[:], 64, 1)
			s.Transpose(a[:], 1, b[:], 64, 8, 512)
		})
		if allocations != 0 {
			t.Errorf("%v allocations, want none", allocations)
		}
	})
}

// A count that is kept in too few bits on its way shows only where every row has the bit.
func TestCountOfFullRows(t *testing.T) {
	eachSet(t, func(t *testing.T, s *Set, _ kernels) {
		full := slices.Repeat([]byte{0xff}, 1<<17)
		for _, width := range widths {
			for _, size := range []int{255 * 16, 255 * 32, 255 * 64, 255 * width, len(full) - width} {
				for _, n := range []int{size/width - 1, size / width, size/width + 1} {
					counts := make([]uint32, 8*width)
					s.Count(counts, full[:n*width], width)
					if low, high := slices.Min(counts), slices.Max(counts); low != uint32(n) || high != uint32(n) {
						t.Errorf("%d rows of %d bytes: counts run from %d to %d", n, width, low, high)
					}
				}
			}
		}
	})
}
