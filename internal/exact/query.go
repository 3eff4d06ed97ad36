package exact

import (
	"slices"

	"github.com/rambo/rambo/simd"
)

// A Query is a sequence, prepared once for all the blocks that it visits. The zero value is empty.
type Query struct {
	Total int // its k-mers

	letters letters // at the positions that they have in the clean stream
	runs    []run
	// A look-up that succeeds is followed along its string, and a few that fail end the search. So few anchors are
	// ever needed, and each group of them is made when it first is.
	anchors []anchor // for each position
	made    []bool   // for each group
}

// anchorGroup is about the anchors that one word of letters gives.
const anchorGroup = 16

// A run is at least k valid letters.
type run struct{ start, end int }

// Runs returns how many runs of valid letters its k-mers lie in.
func (q *Query) Runs() int { return len(q.runs) }

// Set makes q the query of a clean stream of fewer than 2^32 bytes.
func (q *Query) Set(kernels *simd.Set, clean []byte, k int) {
	q.letters.truncate(0)
	q.Total, q.runs = 0, q.runs[:0]
	for start := 0; len(clean)-start >= k; start = q.letters.length {
		end := start + q.letters.appendRun(kernels, clean[start:])
		if end-start >= k {
			q.Total, q.runs = q.Total+end-start-k+1, append(q.runs, run{start, end})
		}
		q.letters.reserve(1)
		q.letters.put(0, 1) // in place of the letter that ended the run
	}
	groups := q.letters.length/anchorGroup + 1
	q.anchors = slices.Grow(q.anchors[:0], groups*anchorGroup)[:groups*anchorGroup]
	q.made = slices.Grow(q.made[:0], groups)[:groups]
	clear(q.made)
}

// anchorsOf returns those of the words of m letters that start from start up to end.
func (q *Query) anchorsOf(start, end, m int) []anchor {
	for group := start / anchorGroup; group*anchorGroup < end; group++ {
		if first := group * anchorGroup; !q.made[group] {
			appendAnchors(q.anchors[:first], &q.letters, first, first+anchorGroup+m-1, m)
			q.made[group] = true
		}
	}
	return q.anchors[start:end]
}

// minimizer returns that of a k-mer, and the first later k-mer, up to end, that has another.
func (q *Query) minimizer(kmer, end, k, m int) (least anchor, next int) {
	window := k - m + 1
	least, next = slices.Min(q.anchorsOf(kmer, kmer+window, m)), kmer+1
	for _, entering := range q.anchorsOf(kmer+window, min(least.position()+1, end)+window-1, m) {
		if entering < least {
			break
		}
		next++
	}
	return least, next
}
