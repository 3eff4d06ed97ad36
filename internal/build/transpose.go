package build

import (
	"context"
	"encoding/binary"
	"slices"
	"sync/atomic"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/workers"
	"github.com/rambo/rambo/simd"
)

// A tile is some whole rows of a block.
type tile struct {
	block       *format.Block
	start, rows uint64
}

func tileAt(block *format.Block, start, height uint64) tile {
	return tile{block, start, min(height, block.StoredRows()-start)}
}

func (t tile) offset() uint64 { return t.block.Offset + t.start/8*t.block.RowBits() }

// transpose turns every tile from columns into rows, and takes its checksums.
func (j *bloomJob) transpose(ctx context.Context, stage File, b budget) error {
	var tiles []tile
	for _, block := range j.blocks() {
		for start, height := uint64(0), b.tileRows(block); start < block.StoredRows(); start += height {
			tiles = append(tiles, tileAt(block, start, height))
		}
	}
	var done atomic.Int64
	return workers.Each(ctx, b.threads, workers.Upto(len(tiles)), func(int) workers.Task[int] {
		w := &transposer{kernels: j.Kernels, stage: stage}
		return func(_ context.Context, i int) error {
			err := w.run(tiles[i])
			j.Progress("writing", done.Add(1), int64(len(tiles)))
			return err
		}
	})
}

// A transposer is one thread's state.
type transposer struct {
	kernels       *simd.Set
	stage         File
	columns, rows []byte
}

func (w *transposer) run(t tile) error {
	width, stride := t.block.RowBits(), t.rows/8
	if size := int(width * stride); size > cap(w.columns) {
		w.columns = nil // the old one can go before the new one is made
		w.columns = make([]byte, size)
	}
	columns := w.columns[:width*stride]
	if _, err := w.stage.ReadAt(columns, int64(t.offset())); err != nil {
		return err
	}
	for row, step := uint64(0), t.block.ChunkRows(); row < t.rows; row += step {
		chunk := tileAt(t.block, t.start+row, step)
		size := int(chunk.rows / 8 * width)
		w.rows = slices.Grow(w.rows[:0], size)[:size]
		if width < 8 {
			interleave(w.rows, columns[row/8:], int(stride), int(width))
		} else {
			w.kernels.Transpose(w.rows, int(width/8), columns[row/8:], int(stride), int(width), int(chunk.rows))
		}
		t.block.Checksums[chunk.start/step] = format.Checksum(w.rows)
		if _, err := w.stage.WriteAt(w.rows, int64(chunk.offset())); err != nil {
			return err
		}
	}
	return nil
}

// interleave transposes 1, 2 or 4 columns, whose rows are narrower than a byte.
func interleave(rows, columns []byte, stride, width int) {
	var spread [256]uint32 // a byte's bits, width apart
	for b := range spread {
		for bit := range 8 {
			spread[b] |= uint32(b>>bit&1) << (bit * width)
		}
	}
	var word [4]byte
	for i := range len(rows) / width {
		var eightRows uint32
		for c := range width {
			eightRows |= spread[columns[c*stride+i]] << c
		}
		binary.LittleEndian.PutUint32(word[:], eightRows)
		copy(rows[i*width:], word[:width])
	}
}
