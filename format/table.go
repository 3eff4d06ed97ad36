package format

import (
	"errors"
	"fmt"
	"math"
)

const (
	// NoCell is the cell of a document in a table that does not hold it. The last table holds every document.
	NoCell = math.MaxUint32
	// MaxTables is the most tables that an index can have.
	MaxTables = 64
)

// A Table places each document in a cell. Its cells are numbered from 0 through its blocks in order.
// A cell whose documents were removed has no members.
type Table struct {
	Seed uint64
	Fill float64 // the fill that its blocks were sized for
	// Screen marks a table that only discards documents. A query may sample its terms there,
	// and takes no count from it. The last table is never a screen.
	Screen bool
	Blocks []Block
	Ones   []uint64 // for each cell, the bits set in its filter
	CellOf []uint32 // for each document; set with Place

	ends, members []uint32 // the inverse of CellOf
}

// Cells returns the number of cells in all the blocks.
func (t *Table) Cells() int {
	cells := 0
	for i := range t.Blocks {
		cells += int(t.Blocks[i].Cells)
	}
	return cells
}

// Place sets the cell of every document. Blocks must already be complete.
func (t *Table) Place(cellOf []uint32) {
	next := make([]uint32, t.Cells())
	for _, cell := range cellOf {
		if cell != NoCell {
			next[cell]++
		}
	}
	placed := uint32(0)
	for cell, count := range next {
		next[cell], placed = placed, placed+count
	}
	t.CellOf, t.ends, t.members = cellOf, next, make([]uint32, placed)
	for document, cell := range cellOf {
		if cell != NoCell {
			t.members[next[cell]] = uint32(document)
			next[cell]++
		}
	}
}

// Members returns a view of a cell's documents, in ascending order.
func (t *Table) Members(cell uint32) []uint32 {
	start := uint32(0)
	if cell > 0 {
		start = t.ends[cell-1]
	}
	return t.members[start:t.ends[cell]]
}

type tableRecord struct {
	Seed                       uint64
	Fill                       float64
	Flags, Blocks              uint32
	Documents, PlacedDocuments uint32
}

const screenFlag = 1

func encodeTables(tables []Table) pieces {
	data := appendFixed(nil, uint64(len(tables)))
	for i := range tables {
		t := &tables[i]
		record := tableRecord{
			Seed: t.Seed, Fill: t.Fill, Blocks: uint32(len(t.Blocks)),
			Documents: uint32(len(t.CellOf)), PlacedDocuments: uint32(len(t.members)),
		}
		if t.Screen {
			record.Flags = screenFlag
		}
		data = appendFixed(data, record)
		for b := range t.Blocks {
			data = appendFixed(data, t.Blocks[b].record())
		}
		data = appendArray(appendArray(appendArray(appendArray(data, t.Ones), t.CellOf), t.ends), t.members)
	}
	return data
}

func decodeTables(c *cursor, h Header) ([]Table, error) {
	count := readFixed[uint64](c)
	if count < 1 || count > MaxTables {
		return nil, fmt.Errorf("it claims %d tables", count)
	}
	tables := make([]Table, count)
	for i := range tables {
		if err := tables[i].decode(c, h); err != nil {
			return nil, fmt.Errorf("table %d: %w", i, err)
		}
	}
	if tables[count-1].Screen {
		return nil, errors.New("the last table is a screen")
	}
	return tables, nil
}

// decode checks all that indexing relies on. That the two maps agree is left to a full verification.
func (t *Table) decode(c *cursor, h Header) error {
	record := readFixed[tableRecord](c)
	t.Seed, t.Fill, t.Screen = record.Seed, record.Fill, record.Flags == screenFlag
	if record.Flags > screenFlag || !(t.Fill > 0 && t.Fill < 1) {
		return errors.New("its flags or its fill are out of range")
	}
	for b := range record.Blocks {
		block, sound := readFixed[blockRecord](c).block()
		if !sound || !h.holds(block.Offset, block.Size()) {
			return fmt.Errorf("block %d has an impossible shape or lies outside the file", b)
		}
		t.Blocks = append(t.Blocks, block)
	}
	cells := uint64(t.Cells())
	t.Ones = readArray[uint64](c, cells)
	t.CellOf = readArray[uint32](c, uint64(record.Documents))
	t.ends = readArray[uint32](c, cells)
	t.members = readArray[uint32](c, uint64(record.PlacedDocuments))

	// NoCell wraps to 0.
	sound := cells < NoCell && ascending(t.ends) && (len(t.ends) == 0 || t.ends[cells-1] == record.PlacedDocuments) && uint64(greatest(t.CellOf, 1)) <= cells
	if !sound || len(t.members) > 0 && greatest(t.members, 0) >= record.Documents {
		return errors.New("its map between documents and cells points outside them")
	}
	return nil
}
