package format

import "math/bits"

// Limits of a block. Together with the check that it lies inside its file, they keep sizes within 64 bits.
const (
	MaxRows  = 1 << 44
	MaxCells = 1 << 24
)

// A Block is some cells of a table. A [Bloom] block is a bit matrix: row i holds bit i of each of its cells' filters.
// Cell c of row i is bit number i*RowBits+c, counted from the low bit of the block's first byte.
// An [Exact] block has no rows: its Range is 1, and its cells have no ones, so that no term matches them by chance.
type Block struct {
	Offset uint64 // in the file; a multiple of PageSize
	Range  uint64 // m: hashes are mapped to 0..Range-1 ...
	Shift  uint8  // ... and then shifted right, by one for each fold of the height
	Cells  uint32
	// Entry marks a block whose documents have no cell in an earlier table, so every query reads it.
	// The documents of any other block all have a cell in the table just before.
	Entry     bool
	Checksums []uint64 // one for each chunk

	Kind   Kind
	Length uint64 // of an exact block, in bytes
}

// Rows returns the number of rows that hashes can reach.
func (b *Block) Rows() uint64 { return (b.Range-1)>>b.Shift + 1 }

// StoredRows returns Rows rounded up to a multiple of 64. The extra rows are zero.
func (b *Block) StoredRows() uint64 { return (b.Rows() + 63) &^ 63 }

// RowBits returns the width of a row: a power of two up to a cache line, and whole cache lines beyond.
// The bits after the last cell are zero.
func (b *Block) RowBits() uint64 {
	if b.Cells > 512 {
		return (uint64(b.Cells) + 511) &^ 511
	}
	return 1 << bits.Len32(b.Cells-1)
}

// Size returns the block's length in bytes.
func (b *Block) Size() uint64 {
	if b.Kind == Exact {
		return b.Length
	}
	return b.StoredRows() / 8 * b.RowBits()
}

// ChunkRows returns how many rows share a checksum: the largest power of two that fits 1 MiB, and at least 64.
func (b *Block) ChunkRows() uint64 {
	return 1 << (bits.Len64(max(64, 8<<20/b.RowBits())) - 1)
}

// ChunkSize returns the length in bytes of each chunk but the last, which may be shorter.
func (b *Block) ChunkSize() uint64 {
	if b.Kind == Exact {
		return exactChunkSize
	}
	return b.ChunkRows() / 8 * b.RowBits()
}

// Chunks returns the number of chunks.
func (b *Block) Chunks() uint64 { return (b.Size()-1)/b.ChunkSize() + 1 }

// PageAlign rounds an offset up to where a block may start.
func PageAlign(offset uint64) uint64 { return (offset + PageSize - 1) &^ (PageSize - 1) }

type blockRecord struct {
	Offset       uint64
	Range        uint64 // or an exact block's length
	Cells        uint32
	Shift, Flags uint8
	_            [2]byte
}

// A record's flags hold the block's kind above entryFlag. Version 1 refuses any kind but 0.
const entryFlag, kindShift = 1, 1

func (b *Block) record() blockRecord {
	record := blockRecord{Offset: b.Offset, Range: b.Range, Cells: b.Cells, Shift: b.Shift, Flags: uint8(b.Kind) << kindShift}
	if b.Entry {
		record.Flags |= entryFlag
	}
	if b.Kind == Exact {
		record.Range = b.Length
	}
	return record
}

func (r blockRecord) block() (b Block, sound bool) {
	b = Block{Offset: r.Offset, Range: r.Range, Cells: r.Cells, Shift: r.Shift, Entry: r.Flags&entryFlag != 0, Kind: Kind(r.Flags >> kindShift)}
	if r.Range < 1 || r.Range > MaxRows || r.Cells < 1 || r.Cells > MaxCells || r.Shift > 63 || b.Kind > Exact {
		return b, false
	}
	if b.Kind == Exact {
		b.Range, b.Length = 1, r.Range
		return b, b.Length%8 == 0 && r.Shift == 0 && r.Offset%PageSize == 0
	}
	overflow, _ := bits.Mul64(b.StoredRows(), b.RowBits())
	return b, overflow == 0 && r.Offset%PageSize == 0
}
