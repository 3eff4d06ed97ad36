package format

// A Kind says how a block holds its documents' terms.
type Kind uint8

// The kinds of block.
const (
	// Bloom blocks are rows of bit-sliced Bloom filters.
	Bloom Kind = iota
	// Exact blocks hold each distinct k-mer of their documents once, and who has it. They lie in the last table,
	// have a cell for each document, and to this package are only so many bytes. They need ExactVersion.
	Exact
)

func (k Kind) String() string { return nameOf(uint8(k)+1, "bloom", "exact") }

// An ExactRule says which documents of an index get exact blocks, now and when more are added.
type ExactRule uint8

// The rules.
const (
	ExactForNone     ExactRule = iota // the only rule of format version 1
	ExactForFamilies                  // for the families that take less room in them
	ExactForAll
)

// exactChunkSize is how many bytes of an exact block share a checksum.
const exactChunkSize = 1 << 20

// NewExactBlock returns the block that has these bytes, a multiple of eight, at an offset.
func NewExactBlock(offset uint64, cells uint32, data []byte) Block {
	b := Block{Kind: Exact, Offset: offset, Range: 1, Cells: cells, Length: uint64(len(data))}
	for ; len(data) > 0; data = data[min(len(data), exactChunkSize):] {
		b.Checksums = append(b.Checksums, Checksum(data[:min(len(data), exactChunkSize)]))
	}
	return b
}
