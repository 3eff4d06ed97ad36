package plan

import (
	"slices"

	"github.com/rambo/rambo/format"
)

// mostEntryBlocks is how many exact blocks every query may visit. Ruling one out takes a few look-ups,
// and so many cost an unrelated read about as much as preparing it for a screen and sampling that.
const mostEntryBlocks = 12

// exactScreenFill is that of a screen that is made for exact blocks alone. It is the highest of any screen, since
// a wrongly passed cell costs only a few look-ups.
const exactScreenFill = 0.6

// newDesigner starts a plan for the documents that have no exact block.
func newDesigner(p format.Parameters, all Documents) *designer {
	d := &designer{Parameters: p, all: all, docs: Documents{Names: all.Names, Sketches: all.Sketches}}
	if len(all.Exact) == 0 {
		return d
	}
	isExact := make([]bool, len(all.Names))
	for _, block := range all.Exact {
		for _, document := range block.Members {
			isExact[document] = true
		}
	}
	d.docs = Documents{}
	for document, name := range all.Names {
		if !isExact[document] {
			d.docs.Names, d.docs.Sketches = append(d.docs.Names, name), append(d.docs.Sketches, all.Sketches[document])
			d.numbers = append(d.numbers, uint32(document))
		}
	}
	return d
}

// number returns the number among all the documents of a member of one of a block's cells.
func (d *designer) number(b *block, member uint32) uint32 {
	if d.numbers == nil || b.ofExact {
		return member
	}
	return d.numbers[member]
}

// placeExact adds the exact blocks to the last table. If they are many, each gets a cell of a screen too, in blocks
// that divide makes. Where there is no screen and mayDeepen is false, they do without.
func (d *designer) placeExact(divide blockDivider, mayDeepen bool) {
	if len(d.all.Exact) == 0 {
		return
	}
	screened := len(d.all.Exact)+d.all.OtherEntries > mostEntryBlocks && (mayDeepen || len(d.tables) > 1)
	var blocks []block
	whole := &designer{Parameters: d.Parameters} // in which each exact block is a document
	for i := range d.all.Exact {
		built := &d.all.Exact[i]
		cells := make([]cell, len(built.Members))
		for c := range cells {
			cells[c].members = built.Members[c : c+1]
		}
		blocks = append(blocks, block{cells: cells, entry: !screened, built: &built.Block, ofExact: true})
		whole.docs.Sketches = append(whole.docs.Sketches, built.Sketch)
	}
	last := &d.tables[len(d.tables)-1]
	if last.blocks = append(blocks, last.blocks...); !screened {
		return
	}
	if len(d.tables) == 1 {
		d.tables = slices.Insert(d.tables, 0, table{fill: exactScreenFill, screen: true, forExact: true})
	}
	screen, order := &d.tables[len(d.tables)-2], bySize(whole.docs.Sketches)
	unrelated := slices.Sorted(slices.Values(order))
	blocks = divide(whole, order, unrelated, block{fill: screen.fill, entry: true, ofExact: true}, 0)
	for _, b := range blocks {
		for c := range b.cells {
			b.cells[c].members = d.all.Exact[b.cells[c].members[0]].Members
		}
	}
	// They go first, since an addition takes a screen's last block for that of the merged cells.
	screen.blocks = append(blocks, screen.blocks...)
}

// exactEnd returns the offset from which Bloom blocks can lie.
func (d Documents) exactEnd() uint64 {
	if len(d.Exact) == 0 {
		return format.DataStart
	}
	last := &d.Exact[len(d.Exact)-1]
	return format.PageAlign(last.Offset + last.Size())
}
