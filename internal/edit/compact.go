package edit

import (
	"context"
	"fmt"
	"slices"

	"github.com/rambo/rambo/format"
)

const (
	// Dead space is left alone while it is under this share of the file ...
	deadShare = 32
	// ... or while closing it would move this many times as many bytes. The bytes that a change left dead
	// thus bound the work of closing them.
	moveFactor = 16
)

// compact closes the gaps that changes have left. The change itself is committed by then, so a failure
// here costs only room.
func (e *Editor) compact(ctx context.Context) {
	start, live, worthwhile := e.compactionStart()
	if !worthwhile || !e.file.Holds(int64(live)) {
		return
	}
	// A block may not be written over itself, so one whose place is still taken goes there by way of the file's end.
	err := e.slide(ctx, start, e.Header.Size)
	if err == nil {
		err = e.slide(ctx, start, 0)
	}
	if err != nil {
		e.job.Warn(fmt.Sprintf("%s: the change is made, but the file keeps some unused room: %v", e.Path, err))
	}
}

// compactionStart returns the offset from which packing the file gains most, and how many live bytes follow it.
func (e *Editor) compactionStart() (start, live uint64, worthwhile bool) {
	blocks := inFileOrder(&e.Image)
	end := format.PageAlign(e.Header.Size)
	moved, best := format.PageAlign(e.SectionsSize()), uint64(0)
	for i := len(blocks); i >= 0; i-- {
		from := uint64(format.DataStart)
		if i > 0 {
			from = format.PageAlign(blocks[i-1].Offset + blocks[i-1].Size())
		}
		dead := end - min(end, from+moved)
		if dead > end/deadShare && dead*moveFactor > moved+best {
			start, live, best = from, moved, dead*moveFactor-moved
		}
		if i > 0 {
			moved += from - blocks[i-1].Offset
		}
	}
	return start, live, best > 0
}

// slide commits a state in which the blocks after start lie end to end from there. Those whose places are
// taken, and the sections, go to spare or later instead, in the same order.
func (e *Editor) slide(ctx context.Context, start, spare uint64) error {
	taken := e.space()
	next := e.Image
	next.Catalog = withOwnBlocks(e.Catalog)
	type move struct {
		*block
		from block
	}
	var moves []move
	place, detour := start, false
	for _, b := range inFileOrder(&next) {
		if b.Offset < start {
			continue
		}
		if b.Offset != place {
			old := *b.Block
			moves = append(moves, move{b, block{Block: &old, image: &e.Image}})
			// After one detour all must follow, or the second pass would find the blocks in another order.
			if detour = detour || taken.find(b.Size(), place) != place; detour {
				b.Offset = taken.take(b.Size(), spare)
				spare = b.Offset
			} else {
				b.Offset = taken.take(b.Size(), place)
			}
		}
		place = format.PageAlign(place + b.Size())
	}
	done := e.job.meter("compacting", totalSize(moves))
	err := each(ctx, e.job, chunksOf(moves), func(w *worker, c chunk[move]) error {
		defer done(c.size())
		rows, err := c.of.from.readChunk(w, c.number)
		if err == nil {
			_, err = e.file.WriteAt(rows, int64(c.of.Offset+c.start()))
		}
		return err
	})
	if err != nil {
		return err
	}
	return e.install(next.Catalog, taken, spare)
}

// withOwnBlocks returns a copy of c in which the blocks can be changed.
func withOwnBlocks(c *format.Catalog) *format.Catalog {
	own := *c
	own.Tables = slices.Clone(c.Tables)
	for t := range own.Tables {
		own.Tables[t].Blocks = slices.Clone(c.Tables[t].Blocks)
	}
	return &own
}
