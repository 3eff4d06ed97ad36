// Package build writes the rows of a planned index.
//
// Setting a term's bits straight into rows would miss the cache each time. So each cell's filter is first filled as
// one column of bits, which fits the cache, and the columns are then transposed into rows. Both happen in the
// space of the finished index. A block is cut into tiles of whole rows, and a tile first holds its part of each
// column, one after another, and then the same bits as rows:
//
//	tile 0: [cell 0, rows 0..T) [cell 1, rows 0..T) ...  ->  [row 0] [row 1] ... [row T-1]
//	tile 1: [cell 0, rows T..2T) ...
//
// That space is an image in memory if the index is small enough, and otherwise the output file itself,
// so a build of any size needs no temporary disk.
package build

import (
	"context"
	"io"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/simd"
)

// A File is where an index is written. It starts as zeros, and is safe for concurrent use.
type File interface {
	io.ReaderAt
	io.WriterAt
}

// A Job is one index to write.
type Job struct {
	Catalog *format.Catalog // from the planner; Run sets its Ones and Checksums
	// Read writes a document's clean stream. It is called concurrently, and more than once for some documents.
	Read     func(ctx context.Context, document int, w io.Writer) error
	Kernels  *simd.Set
	Memory   int64
	Threads  int
	Progress func(stage string, done, total int64)
}

// Run writes the blocks to file. Their bytes do not depend on the memory or the threads.
func (j *Job) Run(ctx context.Context, file File) error {
	b := j.budget()
	if !b.inMemory {
		return j.write(ctx, file, b)
	}
	whole := make(image, j.Catalog.BlocksEnd())
	if err := j.write(ctx, whole, b); err != nil {
		return err
	}
	// Large aligned writes leave the file cached in huge pages, which makes the first queries several times faster.
	const step = 16 << 20
	offset := int64(0)
	for piece := range slices.Chunk(whole, step) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := file.WriteAt(piece, offset); err != nil {
			return err
		}
		offset += step
	}
	return nil
}

func (j *Job) write(ctx context.Context, stage File, b budget) error {
	if err := j.fill(ctx, stage, b); err != nil {
		return err
	}
	return j.transpose(ctx, stage, b)
}

// An image is a File in memory.
type image []byte

func (m image) ReadAt(p []byte, offset int64) (int, error)  { return copy(p, m[offset:]), nil }
func (m image) WriteAt(p []byte, offset int64) (int, error) { return copy(m[offset:], p), nil }

// Each runs a task for each number below n, on up to that many threads, until one fails.
// Every thread gets its task function from start, so that it can keep buffers.
func Each(ctx context.Context, n, threads int, start func() func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, threads) {
		group.Go(func() error {
			task := start()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := task(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
