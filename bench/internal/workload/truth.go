package workload

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Truth returns the true hits of q. Finding them reads the whole collection, so they are kept in its folder.
func (q Queries) Truth() (*Truth, error) {
	text, err := os.ReadFile(q.Path)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(q.collection.Dir, q.Set+".truth")
	if !exists(path) {
		path = strings.TrimSuffix(q.Path, ".fa") + ".truth"
	}
	if !exists(path) {
		table, err := containment(text, q.collection)
		if err != nil {
			return nil, err
		}
		if err := writeWhole(path, table); err != nil {
			return nil, err
		}
	}
	truth := NewTruth()
	for name := range Records(text) {
		truth.Ask(name)
	}
	return truth, readHits(path, Table, truth.Add)
}

// postings lists the queries that hold a k-mer, once for each position.
type postings struct {
	queries []int32
	lastDoc int
}

// containment returns a line of query, document, matched and total for every true hit, on either strand.
func containment(queries []byte, c Collection) ([]byte, error) {
	var names []string
	var totals []int
	var kmers []uint64
	index := map[uint64]*postings{}
	wanted := make(sieve, 1<<sieveBits)
	for name, seq := range Records(queries) {
		kmers = appendKmers(kmers[:0], seq)
		for _, kmer := range kmers {
			if index[kmer] == nil {
				index[kmer] = &postings{lastDoc: -1}
				wanted.add(kmer)
			}
			index[kmer].queries = append(index[kmer].queries, int32(len(names)))
		}
		names, totals = append(names, name), append(totals, len(kmers))
	}

	paths, err := c.Paths()
	if err != nil {
		return nil, err
	}
	var table []byte
	for d, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		kmers = kmers[:0]
		for _, seq := range Records(text) {
			kmers = appendKmers(kmers, seq)
		}
		matched := countMatches(index, wanted.keep(kmers), d)
		for _, q := range slices.Sorted(maps.Keys(matched)) {
			if matched[q] >= int(math.Ceil(Threshold*float64(totals[q])-1e-9)) {
				table = fmt.Appendf(table, "%s\t%s\t%d\t%d\n", names[q], DocumentName(path), matched[q], totals[q])
			}
		}
	}
	return table, nil
}

func countMatches(index map[uint64]*postings, kmers []uint64, doc int) map[int32]int {
	matched := map[int32]int{}
	for _, kmer := range kmers {
		if p := index[kmer]; p != nil && p.lastDoc != doc {
			p.lastDoc = doc
			for _, q := range p.queries {
				matched[q]++
			}
		}
	}
	return matched
}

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
	kept := kmers[:0]
	for _, kmer := range kmers {
		if word, mask := sieveSlot(kmer); s[word]&mask == mask {
			kept = append(kept, kmer)
		}
	}
	return kept
}

// appendKmers appends the canonical form of every window of K bases that holds only A, C, G and T or U.
func appendKmers(kmers []uint64, seq []byte) []uint64 {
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
		forward = (forward<<2 | (code - 1)) & (1<<(2*K) - 1)
		reverse = reverse>>2 | (4-code)<<(2*K-2)
		if run++; run >= K {
			kmers = append(kmers, min(forward, reverse))
		}
	}
	return kmers
}

var baseCode = [256]uint64{'A': 1, 'C': 2, 'G': 3, 'T': 4, 'U': 4, 'a': 1, 'c': 2, 'g': 3, 't': 4, 'u': 4}
