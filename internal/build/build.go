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
//
// Linux sizes a file's cached pages by the access that first brings them in. Huge ones make the queries that follow
// a build several times faster, so that first access is a long one: the write of the image, or else a read.
func (j *Job) Run(ctx context.Context, file File) error {
	b, size := j.budget(), int64(j.Catalog.BlocksEnd())
	if b.inMemory {
		whole := make(image, size)
		if err := j.write(ctx, whole, b); err != nil {
			return err
		}
		return sweep(ctx, size, 16<<20, func(start, end int64) (int, error) { return file.WriteAt(whole[start:end], start) })
	}
	if size <= 4*j.Memory { // a larger file is unlikely to stay in the cache
		buffer := make([]byte, perThread)
		if err := sweep(ctx, size, perThread, func(start, end int64) (int, error) { return file.ReadAt(buffer[:end-start], start) }); err != nil {
			return err
		}
	}
	return j.write(ctx, file, b)
}

func sweep(ctx context.Context, size, step int64, access func(start, end int64) (int, error)) error {
	for start := int64(0); start < size && ctx.Err() == nil; start += step {
		if _, err := access(start, min(start+step, size)); err != nil {
			return err
		}
	}
	return ctx.Err()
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
