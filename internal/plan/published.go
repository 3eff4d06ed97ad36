package plan

// The layouts of other people: the paper's, and the two of COBS.

import (
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/sketch"
	"github.com/rambo/rambo/internal/terms"
)

// hashed makes table t of the paper's index, where a hash of a document's name picks its cell.
func (d *designer) hashed(spec TableSpec, t, tables int) table {
	cells := make([]cell, spec.Cells)
	for document, name := range d.docs.Names {
		c := &cells[terms.NameHash([]byte(name), terms.Seed(tables-1-t))%uint64(spec.Cells)]
		c.members = append(c.members, uint32(document))
	}
	for i := range cells {
		var union sketch.Union
		for _, document := range cells[i].members {
			union.Add(&d.docs.Sketches[document])
		}
		cells[i].load = union.Keys()
	}
	return table{fill: spec.Fill, blocks: []block{{cells: cells, entry: t == 0, fill: spec.Fill, rows: spec.Rows}}}
}

// cobs gives each document a cell, in order of size: in one block, or in blocks of spec.Cells.
func (d *designer) cobs(spec TableSpec) table {
	cells := d.alone(bySize(d.docs.Sketches))
	width := max(1, len(cells))
	if d.Layout == format.CobsCompact {
		width = spec.Cells
	}
	t := table{fill: spec.Fill}
	for part := range slices.Chunk(cells, width) {
		t.blocks = append(t.blocks, block{cells: part, entry: true, fill: spec.Fill})
	}
	return t
}
