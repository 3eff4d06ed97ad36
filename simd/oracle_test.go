package simd

import (
	"math/big"
	"strings"
)

// kernels is what a Set shares with the oracle.
type kernels interface {
	And(dst, a, b []byte)
	Or(dst, a, b []byte)
	Prefetch(base []byte, offsets []uint64, width int)
	Gather(dst, base []byte, offsets []uint64, width int)
	Count(counts []uint32, rows []byte, width int)
	AtLeast(mask []uint64, counts []uint32, least uint32) bool
	Screen(mask []uint64, rows []byte, width, least int) bool
	Transpose(dst []byte, dstStride int, src []byte, srcStride, rows, cols int)
	Hash(dst, keys []uint64, seed uint64)
	Reduce(hashes []uint64, limit uint64, shift uint8, scale uint64)
	Accumulate(numbers []uint32) uint32
	PackBases(words []uint64, text []byte) int
	Kmers(keys, words []uint64, k int)
}

// oracle does what the kernels' comments say, a bit or a byte at a time.
type oracle struct{}

func bit(row []byte, j int) byte { return row[j/8] >> (j % 8) & 1 }

func (oracle) And(dst, a, b []byte) {
	for i := range dst {
		dst[i] = a[i] & b[i]
	}
}

func (oracle) Or(dst, a, b []byte) {
	for i := range dst {
		dst[i] = a[i] | b[i]
	}
}

func (oracle) Prefetch([]byte, []uint64, int) {}

func (oracle) Gather(dst, base []byte, offsets []uint64, width int) {
	for i, o := range offsets {
		for j := range width {
			dst[i*width+j] = base[int(o)+j]
		}
	}
}

func (oracle) Count(counts []uint32, rows []byte, width int) {
	for j := range 8 * len(rows) {
		counts[j%(8*width)] += uint32(bit(rows, j))
	}
}

func (oracle) AtLeast(mask []uint64, counts []uint32, least uint32) (found bool) {
	clear(mask[:(len(counts)+63)/64])
	for j, c := range counts {
		if c >= least {
			mask[j/64] |= 1 << (j % 64)
			found = true
		}
	}
	return found
}

func (o oracle) Screen(mask []uint64, rows []byte, width, least int) bool {
	counts := make([]uint32, 8*width)
	o.Count(counts, rows, width)
	return o.AtLeast(mask, counts, uint32(least))
}

func (oracle) Transpose(dst []byte, dstStride int, src []byte, srcStride, rows, cols int) {
	for c := range cols {
		row := dst[c*dstStride:][:rows/8]
		clear(row)
		for r := range rows {
			row[r/8] |= bit(src[r*srcStride:], c) << (r % 8)
		}
	}
}

func (oracle) Hash(dst, keys []uint64, seed uint64) {
	for i, key := range keys {
		dst[i] = Mix(key ^ seed)
	}
}

func (oracle) Reduce(hashes []uint64, limit uint64, shift uint8, scale uint64) {
	for i, hash := range hashes {
		var product, factor big.Int
		product.Mul(product.SetUint64(hash), factor.SetUint64(limit))
		hashes[i] = product.Rsh(&product, 64+uint(shift)).Uint64() * scale
	}
}

func (oracle) Accumulate(numbers []uint32) (most uint32) {
	for i := len(numbers) - 1; i >= 0; i-- {
		for _, before := range numbers[:i] {
			numbers[i] += before
		}
		most = max(most, numbers[i])
	}
	return most
}

func (oracle) PackBases(words []uint64, text []byte) (n int) {
	for ; ; n++ {
		if n%32 == 0 {
			words[n/32] = 0
		}
		if n == len(text) || strings.IndexByte("ACGTUacgtu", text[n]) < 0 {
			return n
		}
		words[n/32] += uint64(min(3, strings.IndexByte("ACGTUacgtu", text[n])%5)) << (2 * (n % 32))
	}
}

func (oracle) Kmers(keys, words []uint64, k int) {
	base := func(i int) uint64 { return words[i/32] >> (2 * (i % 32)) % 4 }
	for i := range keys {
		var forward, reverse uint64
		for j := range k {
			forward, reverse = 4*forward+base(i+j), 4*reverse+3-base(i+k-1-j)
		}
		keys[i] = min(forward, reverse)
	}
}
