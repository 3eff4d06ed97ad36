package plan

import (
	"math"

	"github.com/rambo/rambo/format"
)

// Addition plans an index of documents that are to be added to another, with its tables, seeds and fills.
// Blocks that every query reads take a height that the other index has where they can, since blocks of one
// height can be joined, and then cost a query nothing more.
func Addition(to *format.Catalog, docs Documents) (*format.Catalog, error) {
	for _, block := range to.Tables[len(to.Tables)-1].Blocks {
		if block.Kind == format.Exact && block.Entry {
			docs.OtherEntries++
		}
	}
	d := newDesigner(to.Parameters, docs)
	specs := make([]TableSpec, len(to.Tables))
	for t := range specs {
		specs[t] = TableSpec{Fill: to.Tables[t].Fill, Cells: lineCells}
	}
	switch d.Layout {
	case format.Auto:
		d.place(specs, d.addedPlacement(to, specs))
	case format.Rambo:
		d.addHashed(to, specs)
	default:
		d.tables = []table{d.cobs(specs[0])}
	}
	for t := range d.tables {
		for b := range d.tables[t].blocks {
			if next := &d.tables[t].blocks[b]; next.rows == 0 && next.built == nil && (next.entry || d.Layout == format.Rambo) {
				d.borrowHeight(next, &to.Tables[t])
			}
		}
	}
	c, err := d.catalog()
	if err == nil {
		for t := range c.Tables {
			c.Tables[t].Seed = to.Tables[t].Seed
		}
	}
	return c, err
}

// addedPlacement fills merged cells one after another, so that only the last is light.
// It gives the screens' specs the heights that they have in the index.
func (d *designer) addedPlacement(to *format.Catalog, specs []TableSpec) placement {
	capacity, limit := math.Inf(1), -1.0 // a screen with no block takes no document
	for t := range to.Tables[:len(to.Tables)-1] {
		if blocks := to.Tables[t].Blocks; len(blocks) > 0 {
			newest := &blocks[len(blocks)-1]
			specs[t].Rows, specs[t].shift = newest.Range, newest.Shift
			capacity = min(capacity, float64(newest.Rows())*d.keysPerRow(specs[t].Fill))
			limit = outsizedAtFixedHeight * capacity
		}
	}
	return placement{
		limit:    func([]uint32) float64 { return limit },
		capacity: func([]uint32) float64 { return capacity },
		divide: func(d *designer, documents, family []uint32, model block, screenCells int) []block {
			return d.cut(documents, family, model, d.penalties(documents, screenCells, 0))
		},
	}
}

// addHashed merges documents only if there are more than the widest block has cells: a few documents
// in fewer cells would meet in every table, and could not be told apart.
func (d *designer) addHashed(to *format.Catalog, specs []TableSpec) {
	for t, spec := range specs {
		spec.Cells = d.paperSpecs(Request{}, len(d.docs.Names))[0].Cells // in case the index is small
		for _, old := range to.Tables[t].Blocks {
			spec.Cells = max(spec.Cells, int(old.Cells))
		}
		next := d.hashed(spec, t, len(specs))
		if len(d.docs.Names) <= spec.Cells && len(to.Tables[t].Blocks) > 0 {
			// Each table has its own order, or a fold of the cells would pair the same documents in all of them.
			var order []uint32
			for _, c := range next.blocks[0].cells {
				order = append(order, c.members...)
			}
			next.blocks[0].cells = d.alone(order)
		}
		d.tables = append(d.tables, next)
	}
}

// borrowHeight gives a block the least height in the table that is up to twice what it needs, or else a power of two.
func (d *designer) borrowHeight(b *block, from *format.Table) {
	needed := wholeRows(d.needs(b))
	best := 2*needed + 1
	b.rows = ceilPower(needed)
	for i := range from.Blocks {
		if old := &from.Blocks[i]; old.Kind == format.Bloom && old.Entry == b.entry && needed <= old.Rows() && old.Rows() <= best-1 {
			best, b.rows, b.shift = old.Rows()+1, old.Range, old.Shift
		}
	}
}
