package exact

import (
	"iter"
	"slices"
)

// entriesPerBucket trades the room of the buckets' offsets against the entries that a look-up passes.
const entriesPerBucket = 5

// findMinimizers returns every word of the strings that is some k-mer's minimizer. Where a k-mer has its
// minimizer twice it returns both, since which comes first depends on the strand.
func findMinimizers(l *letters, strings iter.Seq2[int, int], k int) []anchor {
	const piece = 4096 // k-mers at a time, which stay in the cache
	m := minimizerLength(k)
	window := k - m + 1
	found := make([]anchor, 0, 2*l.length/window)
	var all, least []anchor
	for start, end := range strings {
		unseen := start // no later word has been found yet
		for ; start+k <= end; start += piece {
			all = appendAnchors(all[:0], l, start, min(end, start+piece+k-1), m)
			least = append(least[:0], all...)
			for i, minimizer := range slideMinimum(least, window) {
				from := max(unseen, minimizer.position()) - start
				for _, word := range all[from : i+window] {
					if word.rank() == minimizer.rank() {
						found, unseen = append(found, word), word.position()+1
					}
				}
			}
		}
	}
	return found
}

// writeIndex fills the block's buckets and entries, which are zero. It reorders the minimizers.
func (b *Block) writeIndex(minimizers []anchor) {
	for i, minimizer := range minimizers {
		bucket, _ := locate(minimizer.rank(), b.Buckets)
		minimizers[i] = anchor(bucket)<<32 | anchor(minimizer.position())
	}
	slices.Sort(minimizers)
	bucket := 0
	var word []anchor
	for entry, placed := range minimizers {
		for ; bucket <= int(placed.rank()); bucket++ {
			b.buckets.set(bucket, uint64(entry))
		}
		word = appendAnchors(word[:0], &b.strings, placed.position(), placed.position()+b.m, b.m)
		_, tag := locate(word[0].rank(), b.Buckets)
		b.entries.set(entry, uint64(placed.position())<<tagBits|tag)
	}
	for ; bucket <= int(b.Buckets); bucket++ {
		b.buckets.set(bucket, b.Entries)
	}
}
