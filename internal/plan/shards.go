package plan

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/terms"
)

// ShardOf returns the shard that an input belongs to: the first level of the paper's two-level hash.
func ShardOf(name string, shards int) int {
	return int(terms.NameHash([]byte(name), terms.Seed(format.MaxTables)) % uint64(shards))
}

// A Sample is some of one shard's documents.
type Sample struct {
	Documents
	Share float64 // of an average shard; above 1 for all of a large one
}

// Shards chooses the shapes that every shard gives its tables, for samples from different shards.
// A merged table gets one height and an equal share of the cells, so that the shards stack into one wide block.
func Shards(r Request, shards int, samples []Sample) []Shape {
	all := &draft{Parameters: r.Parameters}
	var share float64
	for _, sample := range samples {
		all.docs.Sketches = append(all.docs.Sketches, sample.Sketches...)
		share += sample.Share
	}
	shapes := all.shapes(r, int(math.Round(float64(len(all.docs.Sketches)*shards)/share)))
	for t := range shapes {
		shape := &shapes[t]
		shape.Rows = uint64(r.Rows)
		switch {
		case r.Layout == format.Rambo:
			shape.Cells = (shape.Cells + shards - 1) / shards
		case r.Layout == format.Auto && t < len(shapes)-1:
			shape.Cells = max(1, shape.Cells/shards) // one cell too many would double the width of a row
		default:
			continue
		}
		if shape.Rows == 0 {
			shape.Rows = wholeRows(all.mergedLoad(samples, shapes, t) / all.keysPerRow(shape.Fill))
		}
	}
	return shapes
}

// CheckShapes returns an error unless Shard can work from these, which have come from a file.
func CheckShapes(p format.Parameters, shapes []Shape) error {
	r := Request{Parameters: p, Tables: len(shapes)}
	if err := errors.Join(r.check(), p.Check()); err != nil {
		return err
	}
	sound := len(shapes) > 0 && p.Layout != 0 && p.Exact <= format.ExactForAll &&
		(p.Exact == format.ExactForNone || p.Layout == format.Auto && p.Alphabet == format.DNA)
	for t, shape := range shapes {
		merged := p.Layout == format.Rambo || t < len(shapes)-1
		sound = sound && shape.Fill > 0 && shape.Fill < 1 && shape.Cells <= format.MaxCells && shape.Rows <= format.MaxRows &&
			(shape.Rows > 0 || !merged) && (shape.Cells > 0 || !merged && p.Layout != format.CobsCompact)
	}
	if !sound {
		return errors.New("its tables are out of range")
	}
	return nil
}

// mergedLoad estimates the load that a shard's cells in table t must be able to take.
func (d *draft) mergedLoad(samples []Sample, shapes []Shape, t int) float64 {
	var sum, share, fullest float64
	for _, sample := range samples {
		part := &draft{Parameters: d.Parameters, docs: sample.Documents}
		cells := float64(shapes[t].Cells) * sample.Share
		shape := Shape{Cells: max(1, int(math.Round(cells)))}
		rounding := float64(shape.Cells) / cells
		if d.Layout == format.Rambo {
			for _, c := range part.hashed(shape, t, len(shapes)).blocks[0].cells {
				fullest = max(fullest, float64(c.load)*rounding)
			}
			continue
		}
		order, _ := arrange(part.docs.Sketches)
		sum, share = sum+part.tightest(order, shape.Cells)*rounding*sample.Share, share+sample.Share
	}
	if d.Layout == format.Rambo {
		return fullest
	}
	return sum / share
}

// Shard plans one shard, which may have no documents.
func Shard(p format.Parameters, shapes []Shape, docs Documents) (*format.Catalog, error) {
	if len(docs.Exact) == 0 {
		p.Exact = format.ExactForNone
	}
	d := newDraft(p, docs)
	last := shapes[len(shapes)-1]
	switch d.Layout {
	case format.Rambo:
		for t, shape := range shapes {
			d.tables = append(d.tables, d.hashed(shape, t, len(shapes)))
		}
	case format.Auto:
		d.place(shapes, d.shardPlacement(shapes))
	default:
		d.tables = []table{d.cobs(last)}
		for b := range d.tables[0].blocks {
			next := &d.tables[0].blocks[b]
			next.rows = cmp.Or(last.Rows, rung(math.Ceil(entrySteps*math.Log2(d.needs(next))), entrySteps))
		}
	}
	return d.catalog()
}

// The heights of the last table's blocks come from a ladder with this many steps to a doubling,
// so that those of different shards agree. Every query reads every entry block, so their ladder is coarser.
const steps, entrySteps = 4, 2

func rung(step, steps float64) uint64 { return wholeRows(math.Exp2(step / steps)) }

// shardPlacement keeps to heights that the other shards have too.
func (d *draft) shardPlacement(shapes []Shape) placement {
	// A shard that holds this much more than the sample promised takes more cells rather than fuller ones.
	const overload = 1.4
	first := shapes[0]
	capacity := float64(first.Rows) * d.keysPerRow(first.Fill)
	return placement{
		limit:     func([]uint32) float64 { return outsizedAtFixedHeight * capacity },
		capacity:  func(merged []uint32) float64 { return min(d.tightest(merged, first.Cells), overload*capacity) },
		mayDeepen: true,
		divide: func(d *draft, documents, family []uint32, model block, _ int) []block {
			if model.entry {
				return d.ladder(documents, family, model, entrySteps)
			}
			return d.ladder(documents, family, model, steps)
		},
	}
}

// ladder puts each document in a block like model, of the height nearest to what it needs.
func (d *draft) ladder(order, family []uint32, model block, steps float64) []block {
	byHeight := map[uint64][]uint32{}
	for len(order) > 0 {
		size := 1
		for size < len(order) && family[order[size]] == family[order[0]] {
			size++
		}
		wants := make([]float64, size)
		for i, document := range order[:size] {
			wants[i] = steps * math.Log2(max(1, float64(d.docs.Sketches[document].Keys)/d.keysPerRow(model.fill)))
		}
		median := slices.Sorted(slices.Values(wants))[size/2]
		for i, document := range order[:size] {
			if math.Abs(wants[i]-median) < 0.5 {
				wants[i] = median // a family matches together, so it should not straddle two steps
			}
			height := cmp.Or(model.rows, rung(math.Round(wants[i]), steps))
			byHeight[height] = append(byHeight[height], document)
		}
		order = order[size:]
	}
	var blocks []block
	for _, height := range slices.Sorted(maps.Keys(byHeight)) {
		for cells := range slices.Chunk(d.alone(byHeight[height]), lineCells) {
			model.cells, model.rows = cells, height
			blocks = append(blocks, model)
		}
	}
	return blocks
}
