package edit

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
)

// A recipe says how a block is made from the cells of blocks that have its height.
type recipe struct {
	format.Block
	runs []run
	kept bool // the block stays where it is in the file
}

// A run is neighbouring cells of a block, which are ORed into neighbouring cells of another.
type run struct {
	source          *block
	from, to, cells uint32
}

// emptyLike returns a recipe for a block that is like b but has no cells yet.
func emptyLike(b *block) *recipe {
	return &recipe{Block: format.Block{Range: b.Range, Shift: b.Shift, Entry: b.Entry}}
}

// whole returns a recipe for a copy of b.
func whole(b *block) *recipe {
	return &recipe{Block: *b.Block, runs: []run{{source: b, cells: b.Cells}}}
}

func keep(b *block) *recipe {
	r := whole(b)
	r.kept = true
	return r
}

// joinable reports whether cells of the two blocks can lie side by side.
func joinable(a, b *format.Block) bool {
	return hasRows(a) && hasRows(b) && a.Range == b.Range && a.Shift == b.Shift && a.Entry == b.Entry
}

// put ORs a cell of source into cell to, which is at most the first one that the block lacks.
func (r *recipe) put(source *block, from, to uint32) {
	r.Cells = max(r.Cells, to+1)
	if n := len(r.runs); n > 0 {
		if last := &r.runs[n-1]; last.source == source && last.from+last.cells == from && last.to+last.cells == to {
			last.cells++
			return
		}
	}
	r.runs = append(r.runs, run{source, from, to, 1})
}

func (r *recipe) render(w *worker, dst []byte, offset uint64) error {
	if only := r.runs[0]; len(r.runs) == 1 && only.cells == only.source.Cells {
		return only.source.read(dst, offset)
	}
	stride, widest := r.RowBits(), r.RowBits()
	for _, run := range r.runs {
		widest = max(widest, run.source.RowBits())
	}
	first, total := 8*offset/stride, 8*uint64(len(dst))/stride
	clear(dst)
	for row, step := uint64(0), max(64, tileBits/widest&^63); row < total; row += step {
		rows := min(step, total-row)
		var tile []byte
		for i, run := range r.runs {
			width := run.source.RowBits()
			if i == 0 || run.source != r.runs[i-1].source {
				tile = w.tile(0, rows*width/8)
				if err := run.source.read(tile, (first+row)*width/8); err != nil {
					return err
				}
			}
			to, from := columns{words(dst), stride, row*stride + uint64(run.to)}, columns{words(tile), width, uint64(run.from)}
			orColumns(to, from, uint64(run.cells), rows)
		}
	}
	return nil
}

// A document is one of a part, which is an index that goes into another.
type document struct {
	part   *store.Image
	number int
}

func (d document) name() []byte { return d.part.Documents.Name(d.number) }

// mergeDocuments returns the parts' documents in the order of their names, which must be distinct.
func mergeDocuments(parts ...*store.Image) ([]document, error) {
	var all []document
	for _, part := range parts {
		all = slices.Grow(all, part.Documents.Len())
		for number := range part.Documents.Len() {
			all = append(all, document{part, number})
		}
	}
	slices.SortStableFunc(all, func(a, b document) int { return bytes.Compare(a.name(), b.name()) })
	var repeated []int
	for i := 1; i < len(all); i++ {
		if bytes.Equal(all[i-1].name(), all[i].name()) {
			repeated = append(repeated, i)
		}
	}
	if len(repeated) > 0 {
		first, second := all[repeated[0]-1], all[repeated[0]]
		return nil, fmt.Errorf("%w: %q is in both %s and %s%s", ErrDuplicate, first.name(), first.part.Path, second.part.Path, andMore(len(repeated)-1))
	}
	return all, nil
}

func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", n)
}

// assemble returns the index that has like's parameters and kinds of table, these documents, and for each
// table the blocks of these recipes. The parts' last tables line up. It also returns the blocks that are yet
// to be given an offset, and the outputs that write them.
func assemble(path string, like *format.Catalog, documents []document, recipes [][]*recipe) (*store.Image, []*block, []*output) {
	c := &format.Catalog{Parameters: like.Parameters, Tables: make([]format.Table, len(like.Tables))}
	image := &store.Image{Catalog: c, Path: path}
	for _, d := range documents {
		c.Documents.Append(string(d.name()), d.part.Documents.Terms[d.number])
	}
	var fresh []*block
	var outputs []*output
	for t := range c.Tables {
		table := &c.Tables[t]
		table.Seed, table.Fill, table.Screen = like.Tables[t].Seed, like.Tables[t].Fill, like.Tables[t].Screen
		for _, r := range recipes[t] {
			table.Blocks = append(table.Blocks, r.Block)
		}
		table.Ones = make([]uint64, table.Cells())
		blocks := blocksOf(image, t)
		for b, r := range recipes[t] {
			if r.kept {
				copy(blocks[b].ones(), r.runs[0].source.ones())
			} else {
				fresh, outputs = append(fresh, blocks[b]), append(outputs, newOutput(blocks[b], r.render))
			}
		}
		table.Place(newCells(documents, len(c.Tables)-t, recipes[t]))
	}
	return image, fresh, outputs
}

// newCells returns where the recipes put each document, in the table that is fromEnd from the end.
func newCells(documents []document, fromEnd int, recipes []*recipe) []uint32 {
	moved := map[*store.Image][]uint32{}
	first := uint32(0)
	for _, r := range recipes {
		for _, run := range r.runs {
			if moved[run.source.image] == nil {
				moved[run.source.image] = make([]uint32, run.source.table.Cells())
			}
			cells := moved[run.source.image][run.source.firstCell+run.from:]
			for i := range run.cells {
				cells[i] = first + run.to + i
			}
		}
		first += r.Cells
	}
	cellOf := make([]uint32, len(documents))
	for i, d := range documents {
		cellOf[i] = format.NoCell
		if t := len(d.part.Tables) - fromEnd; t >= 0 && d.part.Tables[t].CellOf[d.number] != format.NoCell {
			cellOf[i] = moved[d.part][d.part.Tables[t].CellOf[d.number]]
		}
	}
	return cellOf
}
