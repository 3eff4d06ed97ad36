package simd

// A call is one use of a kernel that can be replayed on any set, and in memory that each test lays out in its own way.

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// call runs a kernel on slices that it takes from m, and returns the kernel's result if it has one.
type call func(k kernels, m *memory) bool

// memory hands out slices of seeded noise.
type memory struct {
	noise *rand.Rand
	// place returns size bytes at a multiple of align, and around them all the bytes that are to be compared.
	place   func(size, align int) (slice, around []byte)
	watched [][]byte
}

func take[T byte | uint32 | uint64](m *memory, n int) []T {
	unit := int(unsafe.Sizeof(T(0)))
	slice, around := m.place(n*unit, unit)
	var word uint64
	for i := range around {
		if i%8 == 0 {
			word = m.noise.Uint64()
		}
		around[i] = byte(word >> (i % 8 * 8))
	}
	m.watched = append(m.watched, around)
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&slice[0])), n)
}

// rows returns n rows that are nearly empty, half full, nearly full or full, so that counts reach both extremes.
func (m *memory) rows(n, width int) []byte {
	rows := take[byte](m, n*width)
	fill := m.noise.IntN(4)
	for i := range rows {
		x := m.noise.Uint32()
		rare := byte(x & (x >> 8) & (x >> 16) & (x >> 24))
		rows[i] = [...]byte{rare, rows[i], ^rare, 0xff}[fill]
	}
	return rows
}

// outcome is everything that a call could have changed.
type outcome struct {
	result bool
	memory [][]byte
}

func (c call) run(k kernels, seed uint64, place func(size, align int) (slice, around []byte)) outcome {
	m := &memory{noise: rand.New(rand.NewPCG(seed, 0)), place: place}
	return outcome{c(k, m), m.watched}
}

// failer is what testing.T shares with rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func (got outcome) mustBe(t failer, want outcome, name string) {
	t.Helper()
	if got.result != want.result {
		t.Fatalf("%s: returned %v, want %v", name, got.result, want.result)
	}
	for i, g := range got.memory {
		w := want.memory[i]
		if slices.Equal(g, w) {
			continue
		}
		j := 0
		for g[j] == w[j] {
			j++
		}
		t.Fatalf("%s: byte %d of %d in region %d is %#02x, want %#02x", name, j, len(g), i, g[j], w[j])
	}
}

// eachSet runs test on every set, with the kernels that the set is held to. It skips the sets that cannot run here.
func eachSet(t *testing.T, test func(t *testing.T, s *Set, reference kernels)) {
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			s := setOrSkip(t, name)
			if s.isa == generic {
				test(t, s, oracle{})
			} else {
				test(t, s, &Set{generic})
			}
		})
	}
}

func setOrSkip(t testing.TB, name string) *Set {
	t.Helper()
	s, err := Named(name)
	if err != nil {
		t.Skip(err)
	}
	return s
}

func bitwiseCall(op func(k kernels, dst, a, b []byte), n, spare int) call {
	return func(k kernels, m *memory) bool {
		op(k, take[byte](m, n), take[byte](m, n+spare), take[byte](m, n+spare))
		return false
	}
}

func slideCall(op func(k kernels, dst, a, b []byte), n, distance int) call {
	return func(k kernels, m *memory) bool {
		x := take[byte](m, n+distance)
		op(k, x[:n], x, x[distance:])
		return false
	}
}

// gatherCall has base hold a row and slack bytes, and favours its first and last row.
func gatherCall(n, width, slack, spare int) call {
	return func(k kernels, m *memory) bool {
		base, offsets := take[byte](m, width+slack), take[uint64](m, n)
		k.Prefetch(base, offsets, width) // still noise, which a hint must bear
		for i, o := range offsets {
			offsets[i] = [...]uint64{0, uint64(slack), o % uint64(slack+1), o % uint64(slack+1)}[o>>62]
		}
		k.Prefetch(base, offsets, width)
		k.Gather(take[byte](m, n*width+spare), base, offsets, width)
		return false
	}
}

func countCall(n, width, spare int) call {
	return func(k kernels, m *memory) bool {
		k.Count(take[uint32](m, 8*width+spare), m.rows(n, width), width)
		return false
	}
}

// atLeastCall has no count, one count or about half of them reach least, and many miss it by one.
func atLeastCall(n int, least uint32, spare int) call {
	return func(k kernels, m *memory) bool {
		counts, reaching := take[uint32](m, n), m.noise.IntN(3)
		for i, c := range counts {
			counts[i] = [...]uint32{c, least - 1, least, least + 1, 0, math.MaxUint32}[c%6]
			if reaching < 2 {
				counts[i] = min(counts[i], least-1)
			}
		}
		if reaching == 1 && n > 0 {
			counts[m.noise.IntN(n)] = least
		}
		return k.AtLeast(take[uint64](m, (n+63)/64+spare), counts, least)
	}
}

// screenCall asks for about as many rows as some column has, or the best one; other thresholds pass all or none.
func screenCall(n, width, spare int) call {
	return func(k kernels, m *memory) bool {
		rows, counts := m.rows(n, width), make([]uint32, 8*width)
		countGeneric(counts, rows, width)
		some, best := int(counts[m.noise.IntN(len(counts))]), int(slices.Max(counts))
		least := [...]int{some, best, best + 1, 1 + m.noise.IntN(n)}[m.noise.IntN(4)]
		return k.Screen(take[uint64](m, (width+7)/8+spare), rows, width, min(max(least, 1), n))
	}
}

func transposeCall(rows, cols, dstGap, srcGap int) call {
	return func(k kernels, m *memory) bool {
		dstStride, srcStride := rows/8+dstGap, cols/8+srcGap
		dst, src := take[byte](m, max(cols*dstStride-dstGap, 0)), take[byte](m, max(rows*srcStride-srcGap, 0))
		k.Transpose(dst, dstStride, src, srcStride, rows, cols)
		return false
	}
}

func hashCall(n, spare int) call {
	return func(k kernels, m *memory) bool {
		keys := take[uint64](m, n)
		k.Hash(take[uint64](m, n+spare), keys, m.noise.Uint64())
		k.Hash(keys, keys, 1)
		return false
	}
}

// reduceCall has limits and scales on both sides of 2^32, where the vector kernels stop.
func reduceCall(n int) call {
	return func(k kernels, m *memory) bool {
		some := func() uint64 { return m.noise.Uint64() >> [...]int{20, 31, 32, 32, 40, 58}[m.noise.IntN(6)] }
		k.Reduce(take[uint64](m, n), some(), [...]uint8{0, 0, 1, 5, 32, 63}[m.noise.IntN(6)], some())
		return false
	}
}

func accumulateCall(n int) call {
	return func(k kernels, m *memory) bool {
		take[uint32](m, 1)[0] = k.Accumulate(take[uint32](m, n))
		return false
	}
}

// packCall has bases, and then one byte of that value at a random place, if there is room.
func packCall(n int, other byte) call {
	return func(k kernels, m *memory) bool {
		text := take[byte](m, n)
		for i, noise := range text {
			text[i] = "ACGTUacgtu"[noise%10]
		}
		if at := m.noise.IntN(n + 20); at < n {
			text[at] = other
		}
		take[uint64](m, 1)[0] = uint64(k.PackBases(take[uint64](m, n/32+1), text))
		return false
	}
}

func kmersCall(n, length int) call {
	return func(k kernels, m *memory) bool {
		k.Kmers(take[uint64](m, n), take[uint64](m, (n+31)/32+1), length)
		return false
	}
}
