package search

import (
	"encoding/binary"
	"slices"
)

// A Tally is how many queries hit a document.
type Tally struct{ Document, Queries uint32 }

// hitMasks hold, for the exact blocks that a batch has hit, the masks of the cells that each query hit. Summing those
// as rows of bits costs a query a few vectors, where a list of its hits would cost a step for each.
type hitMasks struct {
	blocks []talliedBlock
	counts []uint32
	sums   []Tally
}

type talliedBlock struct {
	view *exactView
	rows []byte
}

// rowWidth returns the bytes of a row for a block's mask: whole cache lines, as the kernels want.
func (b *talliedBlock) rowWidth() int { return (8*len(b.view.live) + 63) &^ 63 }

func (t *hitMasks) add(view *exactView, mask []uint64) {
	i := slices.IndexFunc(t.blocks, func(b talliedBlock) bool { return b.view == view })
	if i < 0 {
		i = len(t.blocks)
		t.blocks = slices.Grow(t.blocks, 1)[:i+1]
		t.blocks[i].view, t.blocks[i].rows = view, t.blocks[i].rows[:0]
	}
	block := &t.blocks[i]
	for _, word := range mask {
		block.rows = binary.LittleEndian.AppendUint64(block.rows, word)
	}
	block.rows = append(block.rows, make([]byte, block.rowWidth()-8*len(mask))...)
}

// Tallies returns the hits that Wants.Tallied kept out of the answers of the batch that was run, summed by document.
// They hold until the searcher is next used.
func (s *Searcher) Tallies() []Tally {
	t := &s.masks
	t.sums = t.sums[:0]
	for _, block := range t.blocks {
		width := block.rowWidth()
		t.counts = append(t.counts[:0], make([]uint32, 8*width)...)
		s.kernels.Count(t.counts, block.rows, width)
		n := len(t.sums)
		sums := slices.Grow(t.sums, len(block.view.documents))[:n+len(block.view.documents)]
		for cell, document := range block.view.documents {
			sums[n] = Tally{Document: document, Queries: t.counts[cell]}
			n += int(min(t.counts[cell], 1))
		}
		t.sums = sums[:n]
	}
	return t.sums
}
