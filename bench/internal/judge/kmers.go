package judge

import "github.com/rambo/rambo/bench/internal/workload"

// A sieve drops most k-mers that no query holds, which spares their map look-ups.
type sieve []uint64

const sieveBits = 22

func sieveSlot(kmer uint64) (word, mask uint64) {
	h := kmer * 0x9e3779b97f4a7c15
	return h >> (64 - sieveBits), 1<<(h>>24&63) | 1<<(h>>30&63) | 1<<(h>>36&63)
}

func (s sieve) add(kmer uint64) {
	word, mask := sieveSlot(kmer)
	s[word] |= mask
}

func (s sieve) keep(kmers []uint64) []uint64 {
	kept := 0
	for _, kmer := range kmers { // without a branch, the cache misses overlap
		word, mask := sieveSlot(kmer)
		kmers[kept] = kmer
		kept += int(1 - min(mask&^s[word], 1))
	}
	return kmers[:kept]
}

// appendKmers appends the canonical form of every window of k bases that holds only A, C, G and T or U.
func appendKmers(kmers []uint64, seq []byte) []uint64 {
	const k = workload.K
	var forward, reverse uint64
	run := 0
	for _, c := range seq {
		code := baseCode[c]
		if code == 0 {
			if c != '\n' && c != '\r' {
				run = 0
			}
			continue
		}
		forward = (forward<<2 | (code - 1)) & (1<<(2*k) - 1)
		reverse = reverse>>2 | (4-code)<<(2*k-2)
		if run++; run >= k {
			kmers = append(kmers, min(forward, reverse))
		}
	}
	return kmers
}

var baseCode = [256]uint64{'A': 1, 'C': 2, 'G': 3, 'T': 4, 'U': 4, 'a': 1, 'c': 2, 'g': 3, 't': 4, 'u': 4}
