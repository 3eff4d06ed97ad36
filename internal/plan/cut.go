package plan

import (
	"math"
	"slices"
)

// cut divides a line of one-document cells into blocks like model, by dynamic programming.
//
// A block takes its width, rounded up to a power of two, times its largest load. More blocks take less room but
// more reading, so each is charged a toll in the same unit: a small one if only queries with a candidate in it
// read it, a large one if all do, and a further one where it parts a family, whose members match together.
func cut(cells []cell, family []uint32, model block, tollScale float64) []block {
	var total float64
	for _, c := range cells {
		total += float64(c.load)
	}
	toll := 2 * total / float64(max(len(cells), 1))
	if model.entry {
		toll = max(toll, total/8)
	}
	parting := partingTolls(cells, family)

	cost := make([]float64, len(cells)+1) // of the best way to cut the first i cells
	from := make([]int, len(cells)+1)     // where the last block of that way starts
	for end := 1; end <= len(cells); end++ {
		best, width, largest := math.Inf(1), 1, uint64(1)
		for start := end - 1; start >= max(0, end-lineCells); start-- {
			if end-start > width {
				width *= 2
			}
			largest = max(largest, cells[start].load)
			if sum := cost[start] + float64(width*int(largest)); sum < best {
				best, from[end] = sum, start
			}
		}
		cost[end] = best + 1 + tollScale*toll + parting[end]
	}

	var blocks []block
	for end := len(cells); end > 0; end = from[end] {
		model.cells = cells[from[end]:end]
		blocks = append(blocks, model)
	}
	slices.Reverse(blocks)
	return blocks
}

// partingTolls returns what it costs to start a block at each cell: a share of the load of the family that it parts.
func partingTolls(cells []cell, family []uint32) []float64 {
	const share = 0.25
	tolls := make([]float64, len(cells)+1)
	for start, end := 0, 0; start < len(cells); start = end {
		var load float64
		for ; end < len(cells) && family[cells[end].members[0]] == family[cells[start].members[0]]; end++ {
			load += float64(cells[end].load)
		}
		for i := start + 1; i < end; i++ {
			tolls[i] = share * load * min(1, lineCells/float64(end-start))
		}
	}
	return tolls
}
