package plan

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rambo/rambo/format"
)

// cut divides a line of one-document cells into blocks like model, by dynamic programming.
//
// A block takes its width, rounded up to a power of two, times its largest load. What it costs queries is charged
// in the same unit. Each block pays a penalty for the queries that must read one block more, and a block that parts
// a family pays again, since its members match together.
func (d *designer) cut(documents, family []uint32, model block, penalty penalties) []block {
	cells := d.alone(documents)
	keysPerByte := 8 * d.keysPerRow(model.fill)
	each := penalty.fixed + keysPerByte*format.PageSize/2 // blocks start on a page
	parting := partingPenalties(cells, family)

	cost := make([]float64, len(cells)+1) // of the best way to cut the first i cells
	from := make([]int, len(cells)+1)     // where the last block of that way starts
	for end := 1; end <= len(cells); end++ {
		best, width, weight, largest := math.Inf(1), 1, 1.0, uint64(1)
		for start := end - 1; start >= max(0, end-lineCells); start-- {
			largest = max(largest, cells[start].load)
			if end-start > width {
				width *= 2
				weight = float64(width) * (1 + penalty.doubling*doublings(width, float64(largest)/keysPerByte))
			}
			if sum := cost[start] + weight*float64(int64(largest)); sum < best {
				best, from[end] = sum, start
			}
		}
		cost[end] = best + each + parting[end]
	}

	var blocks []block
	for end := len(cells); end > 0; end = from[end] {
		model.cells = cells[from[end]:end]
		blocks = append(blocks, model)
	}
	slices.Reverse(blocks)
	return blocks
}

// penalties are what cut charges a block: a fixed load, and a share of its own for each of its doublings.
type penalties struct{ fixed, doubling float64 }

// readingShare is the share of the room that one more block must save if every query reads it. It is our rate of exchange
// between size and speed, and no measurement: a second entry block doubles the time of a read that is found nowhere.
const readingShare = 1.0 / 8

// penalties returns those for the documents' blocks, behind a screen of that many cells or, with none, as entry blocks.
func (d *designer) penalties(documents []uint32, screenCells int, widespread float64) penalties {
	if screenCells == 0 {
		return d.entryPenalties(documents)
	}
	return d.screenedPenalties(screenCells, widespread)
}

// entryPenalties are for entry blocks. Those of a few outsized documents must also save a hundredth of the file.
func (d *designer) entryPenalties(documents []uint32) penalties {
	var load float64
	for _, document := range documents {
		load += float64(d.docs.Sketches[document].Keys)
	}
	return penalties{fixed: max(readingShare*load, 0.01*d.docs.load())}
}

// screenedPenalties are for the blocks behind a screen of that many cells, where a block is read by the queries
// for a cell that it parts, though only in a sample, and by those for terms that are all over the collection.
func (d *designer) screenedPenalties(cells int, widespread float64) penalties {
	const (
		sampled = 0.16 // a sample is 30 of the 190 rows of a read that is found
		// Users also look for a gene that is everywhere, and at 2 kbp of a 4 Mbp genome it does not show in a sketch.
		unseen   = 0.0005
		doubling = 0.01 // so small that it only decides between cuts of about one size
	)
	return penalties{fixed: readingShare * d.docs.load() * (sampled/float64(cells) + widespread + unseen), doubling: doubling}
}

// doublings returns how often a block's width has doubled since it was small. Most of the time of reading a random
// row goes in translating its address, which is up to half as dear where a query's rows lie on few pages.
func doublings(width int, cellBytes float64) float64 {
	const smallBytes, smallWidth = 128 << 10, 8 // 32 pages, half a first-level TLB; and a row of one byte
	return float64(min(bits.Len(uint(width/(2*smallWidth))), bits.Len64(uint64(float64(width)*cellBytes/smallBytes))))
}

// partingPenalties returns what it costs to start a block at each cell: the load of the family that it parts.
func partingPenalties(cells []cell, family []uint32) []float64 {
	penalties := make([]float64, len(cells)+1)
	for start, end := 0, 0; start < len(cells); start = end {
		var load float64
		for ; end < len(cells) && family[cells[end].members[0]] == family[cells[start].members[0]]; end++ {
			load += float64(cells[end].load)
		}
		for i := start + 1; i < end; i++ {
			penalties[i] = load * min(1, lineCells/float64(end-start))
		}
	}
	return penalties
}
