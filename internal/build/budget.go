package build

import "github.com/rambo/rambo/format"

// A budget divides a job's memory.
type budget struct {
	inMemory bool // the whole index is made in memory
	threads  int
	share    uint64 // bytes for each thread's columns, and later for its tile
	tileSize uint64
}

const (
	// perDocument covers a name, the catalog's maps, and a sketch and the planner's lists while they last.
	perDocument = 1160
	perThread   = 4 << 20 // readers' buffers, and rows on their way out
	program     = 16 << 20
)

func (j *bloomJob) budget() budget {
	const leastShare, largestTile = 1 << 20, 256 << 20
	// The garbage collector needs room too.
	free := uint64(max(0, j.Memory*5/8-j.overhead()))
	b := budget{threads: int(max(1, min(uint64(j.Threads), free/(perThread+leastShare))))}
	if size := uint64(j.size()); size <= free*3/4 {
		b.inMemory, free = true, free-size
	}
	b.share = max(perThread+leastShare, free/uint64(b.threads)) - perThread
	// On disk a tile is as large as can be, since each piece of a column is a write of its own.
	if !b.inMemory {
		b.tileSize = min(b.share, largestTile)
	}
	return b
}

func (j *bloomJob) overhead() int64 { return program + perDocument*int64(j.catalog.Documents.Len()) }

// tileRows returns the height of a block's tiles: whole chunks, so that each tile has its own checksums.
func (b budget) tileRows(block *format.Block) uint64 {
	rows := block.ChunkRows()
	for (2*rows/8*block.RowBits() <= b.tileSize) && rows < block.StoredRows() {
		rows *= 2
	}
	return rows
}

// needs returns about how much memory the job will use at its peak.
func (j *bloomJob) needs() int64 {
	b := j.budget()
	var columns, tile uint64
	tallest := make([]uint64, len(j.catalog.Tables))
	for t, block := range j.blocks() {
		tallest[t], tile = max(tallest[t], block.StoredRows()), max(tile, min(block.Size(), b.tileRows(block)/8*block.RowBits()))
	}
	for _, rows := range tallest {
		columns += rows / 8
	}
	needs := uint64(b.threads) * (perThread + max(min(columns, b.share), tile))
	if b.inMemory {
		needs += uint64(j.size())
	}
	return j.overhead() + int64(needs)
}
