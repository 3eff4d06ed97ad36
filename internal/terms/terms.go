// Package terms turns a clean stream of letters or words into keys, and keys into rows.
//
// A key is a 64-bit number that stands for what is hashed: a word, a k-mer or, with overlapping hashes,
// a k-mer's sub-word. It is the same for every table. A run is a stretch of valid letters; it gives one
// key for each position, and none if it is shorter than k, since it then holds no term.
// With overlapping hashes, term i of a run is its keys i to i+η-1. Otherwise a term is one key.
//
// Everything here is part of the file format: see docs/format.md.
package terms

import (
	"bytes"

	"github.com/cespare/xxhash/v2"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/simd"
)

// Keys are the keys of some text, run after run. The zero value is empty.
type Keys struct {
	Keys []uint64
	Ends []int // for each run, where its keys end; all the words of a text form one run

	packed, scratch []uint64
}

// Reset empties k and keeps its memory.
func (k *Keys) Reset() { k.Keys, k.Ends = k.Keys[:0], k.Ends[:0] }

// Add appends the keys of a clean stream. Its end counts as a break.
func (k *Keys) Add(kernels *simd.Set, s format.Scheme, clean []byte) {
	if s.Alphabet == format.Text {
		k.addWords(clean)
		return
	}
	for len(clean) >= int(s.K) {
		start := len(k.Keys)
		var run int
		switch width := s.SubWord(); {
		case s.Alphabet == format.Protein:
			k.Keys, run = appendProtein(k.Keys, clean, width)
		case width > 32:
			k.Keys, run = appendLongDNA(k.Keys, clean, width)
		default:
			k.Keys, run = k.appendDNA(kernels, k.Keys, clean, width)
		}
		if run < int(s.K) {
			k.Keys = k.Keys[:start]
		} else {
			k.Ends = append(k.Ends, len(k.Keys))
			if s.Minimizer != 0 {
				k.scratch, _ = k.appendDNA(kernels, k.scratch[:0], clean[:run], int(s.Minimizer))
				anchor(k.Keys[start:], k.scratch)
			}
		}
		clean = clean[min(run+1, len(clean)):]
	}
}

func (k *Keys) addWords(clean []byte) {
	start := len(k.Keys)
	for word := range bytes.SplitSeq(clean, []byte{'\n'}) {
		if len(word) > 0 {
			k.Keys = append(k.Keys, xxhash.Sum64(word))
		}
	}
	if len(k.Keys) > start {
		k.Ends = append(k.Ends, len(k.Keys))
	}
}

// KeysPerTerm returns how many neighbouring keys make a term.
func KeysPerTerm(s format.Scheme) int {
	if s.Hashing == format.Overlapping {
		return int(s.Hashes)
	}
	return 1
}

// RowsPerKey returns how many rows each key sets.
func RowsPerKey(s format.Scheme) int { return int(s.Hashes) / KeysPerTerm(s) }
