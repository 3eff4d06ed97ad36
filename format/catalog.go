package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// A Catalog is all of an index but its rows.
type Catalog struct {
	Parameters
	Documents Documents
	Tables    []Table
}

// BlocksEnd returns the offset just after the block that lies last in the file.
func (c *Catalog) BlocksEnd() uint64 {
	end := uint64(DataStart)
	for t := range c.Tables {
		for _, block := range c.Tables[t].Blocks {
			end = max(end, block.Offset+block.Size())
		}
	}
	return end
}

// SectionsSize returns how many bytes WriteSections writes.
func (c *Catalog) SectionsSize() uint64 {
	size := uint64(0)
	for _, section := range c.encode() {
		size += section.size()
	}
	return size
}

// FileSize returns the size of a file whose sections start on the first page after its blocks.
func (c *Catalog) FileSize() uint64 { return PageAlign(c.BlocksEnd()) + c.SectionsSize() }

// WriteSections writes the sections from offset at, a multiple of eight after the last block.
// It returns a header that points to them and whose Size is where they end.
func (c *Catalog) WriteSections(file io.WriterAt, at uint64) (h Header, err error) {
	for s, section := range c.encode() {
		if h.Sections[s], err = section.write(file, at); err != nil {
			return h, err
		}
		at += h.Sections[s].Length
	}
	h.Size = at
	return h, nil
}

func (c *Catalog) encode() [SectionJournal]pieces {
	var checksums pieces
	for t := range c.Tables {
		for _, block := range c.Tables[t].Blocks {
			checksums = appendArray(checksums, block.Checksums)
		}
	}
	return [...]pieces{c.Parameters.encode(), c.Documents.encode(), encodeTables(c.Tables), checksums}
}

// Decode returns the catalog that h points to, as views into file. After a nil error every offset and
// number in it is safe to use as an index. Otherwise the catalog still holds the sections that are
// sound, and the error joins one error for each fault.
//
// The blocks' Checksums are located but not read, since queries do not need them. Before relying on
// them, call h.Read(file, SectionChecksums).
func Decode(file []byte, h Header) (*Catalog, error) {
	var faults [4]error
	if uint64(len(file)) < h.Size {
		faults[0] = fmt.Errorf("%w: the file has %d of its %d bytes", ErrTruncated, len(file), h.Size)
	}
	c := new(Catalog)
	c.Parameters, faults[1] = decodeSection(file, h, SectionParameters, decodeParameters)
	c.Documents, faults[2] = decodeSection(file, h, SectionDocuments, decodeDocuments)
	c.Tables, faults[3] = decodeSection(file, h, SectionTables, func(at *cursor) ([]Table, error) { return decodeTables(at, h) })
	if faults[0] != nil {
		return c, faults[0] // the sections that were cut off are the same fault
	}
	if err := errors.Join(faults[:]...); err != nil {
		return c, err
	}
	for t := range c.Tables {
		if len(c.Tables[t].CellOf) != c.Documents.Len() {
			c.Tables = nil
			return c, fmt.Errorf("%w: table %d and the documents section disagree on the number of documents", ErrDamaged, t)
		}
		isExact := func(b Block) bool { return b.Kind == Exact }
		if (c.Exact == ExactForNone || t < len(c.Tables)-1) && slices.ContainsFunc(c.Tables[t].Blocks, isExact) {
			c.Tables = nil
			return c, fmt.Errorf("%w: table %d may not have exact blocks", ErrDamaged, t)
		}
	}
	return c, c.attachChecksums(file, h)
}

func decodeSection[T Parameters | Documents | []Table | Journal](file []byte, h Header, s Section, decode func(*cursor) (T, error)) (T, error) {
	var none T
	data, err := h.Read(file, s)
	if err != nil {
		return none, err
	}
	at := &cursor{data: data}
	value, err := decode(at)
	if err == nil && !at.whole() {
		err = errors.New("its length does not fit its content")
	}
	if err != nil {
		return none, fmt.Errorf("%w: the %s section: %w", ErrDamaged, s, err)
	}
	return value, nil
}

func (c *Catalog) attachChecksums(file []byte, h Header) error {
	data, err := h.locate(file, SectionChecksums)
	if err != nil {
		return err
	}
	at := &cursor{data: data}
	for t := range c.Tables {
		for b := range c.Tables[t].Blocks {
			block := &c.Tables[t].Blocks[b]
			block.Checksums = readArray[uint64](at, block.Chunks())
		}
	}
	if !at.whole() {
		return fmt.Errorf("%w: the checksums section does not fit the blocks", ErrDamaged)
	}
	return nil
}
