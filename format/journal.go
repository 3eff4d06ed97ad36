package format

import (
	"errors"
	"io"
)

// A Journal describes a fold that is under way. The catalog is still that from before the fold, but the
// file holds folded rows up to the header's Progress, so it cannot be searched.
type Journal struct {
	// For each block, in the order of the tables: how often its cells and its height are halved.
	// Both are empty once the catalog is the folded one, and only the file's tail is left to cut off.
	CellFolds, HeightFolds []uint8
	// Rows are folded rows that belong at RowsOffset, and that a crash may have kept from getting there.
	Rows       []byte
	RowsOffset uint64
}

type journalRecord struct{ Blocks, RowsOffset, RowsLength uint64 }

func (j *Journal) encode() pieces {
	record := journalRecord{Blocks: uint64(len(j.CellFolds)), RowsOffset: j.RowsOffset, RowsLength: uint64(len(j.Rows))}
	return appendArray(appendArray(appendArray(appendFixed(nil, record), j.CellFolds), j.HeightFolds), j.Rows)
}

// Size returns how many bytes Write writes.
func (j *Journal) Size() uint64 { return j.encode().size() }

// Write writes the journal at an offset that is a multiple of eight, and returns its entry for a header.
func (j *Journal) Write(file io.WriterAt, at uint64) (Extent, error) {
	return j.encode().write(file, at)
}

// Folding reports whether the header points to a journal.
func (h Header) Folding() bool { return h.Sections[SectionJournal].Length != 0 }

// DecodeJournal returns the journal that h points to, as views into file.
func DecodeJournal(file []byte, h Header) (Journal, error) {
	return decodeSection(file, h, SectionJournal, func(c *cursor) (Journal, error) {
		record := readFixed[journalRecord](c)
		j := Journal{
			CellFolds: readArray[uint8](c, record.Blocks), HeightFolds: readArray[uint8](c, record.Blocks),
			Rows: readArray[byte](c, record.RowsLength), RowsOffset: record.RowsOffset,
		}
		if len(j.Rows) > 0 && (!h.holds(j.RowsOffset, record.RowsLength) || j.RowsOffset+record.RowsLength > h.Progress) {
			return j, errors.New("its rows belong outside the folded part of the file")
		}
		return j, nil
	})
}
