package format

import (
	"errors"
	"fmt"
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

// Encode lays the sections out from offset at, a multiple of eight. It returns their bytes, and a header
// that points to them and whose Size is where they end.
func (c *Catalog) Encode(at uint64) ([]byte, Header) {
	var checksums []byte
	for t := range c.Tables {
		for _, block := range c.Tables[t].Blocks {
			checksums = appendArray(checksums, block.Checksums)
		}
	}
	var h Header
	var data []byte
	for s, section := range [][]byte{c.Parameters.encode(), c.Documents.encode(), encodeTables(c.Tables), checksums} {
		h.Sections[s] = Extent{Offset: at + uint64(len(data)), Length: uint64(len(section)), Checksum: Checksum(section)}
		data = append(data, section...)
	}
	h.Size = at + uint64(len(data))
	return data, h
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
	}
	return c, c.attachChecksums(file, h)
}

func decodeSection[T Parameters | Documents | []Table](file []byte, h Header, s Section, decode func(*cursor) (T, error)) (T, error) {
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
